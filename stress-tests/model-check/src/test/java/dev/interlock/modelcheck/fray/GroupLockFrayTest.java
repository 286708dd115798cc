package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.lock.GroupLock;
import dev.interlock.modelcheck.explore.Run;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("GroupLock")
final class GroupLockFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("capacity")
  void neverMixesGroupsOrOverfills() {
    explore(
        run -> {
          int capacity = run.between(1, 3);
          GroupLock<String> lock = new GroupLock<>(capacity, run.anyWaiting());
          Crowd.gather(
              run, room(run, capacity), () -> door(lock, run.pick(List.of("a", "a", "b", "c"))));
          assertEquals(0, lock.getOccupancy());
        });
  }

  @Test
  @Tag("turns")
  void aNewcomerDoesNotPassAnotherGroup() {
    explore(
        run -> {
          GroupLock<String> lock = new GroupLock<>(run.waiting());
          List<String> groups = List.of("a", "a", "b");
          // With one member, b never waits during its own turn, so the next turn is the waiter's.
          Crowd.gather(run, room(run, 2), 3, 4, thread -> door(lock, groups.get(thread)))
              .assertNoPassing((earlier, later) -> !earlier.equals(later));
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(
        run -> {
          int capacity = run.between(1, 2);
          GroupLock<String> lock = new GroupLock<>(capacity, run.waiting());
          Quitters.raceTheGrant(run, room(run, capacity), door(lock, "a"), door(lock, "b"));
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("capacity")
  void aCancelledGroupReopensTheRoom() {
    explore(
        run -> {
          GroupLock<String> lock = new GroupLock<>(run.waiting());
          Quitters.unblockTheFollower(run, door(lock, "a"), door(lock, "b"), door(lock, "a"));
        });
  }

  private static Room<String> room(Run run, int capacity) {
    return new Room<>(run, groups -> groups.size() <= capacity && Set.copyOf(groups).size() == 1);
  }

  private static Door<String> door(GroupLock<String> lock, String group) {
    return Door.of(group, lock.forGroup(group));
  }
}
