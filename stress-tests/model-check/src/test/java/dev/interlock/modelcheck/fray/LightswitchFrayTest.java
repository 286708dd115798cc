package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.modelcheck.explore.Run;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Lightswitch")
final class LightswitchFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("last-out")
  void takesTheRoomForAllWhoAreIn() {
    explore(
        run -> {
          FifoSemaphore permit = new FifoSemaphore(1, run.waiting());
          Door<String> shared = Door.of("reader", Lightswitch.over(permit, run.anyWaiting()));
          Door<Integer> direct = FifoSemaphoreFrayTest.door(permit, 1);
          Door<String> alone = new Door<>("writer", direct.entry(), direct.exit());
          Room<String> room =
              new Room<>(run, claims -> claims.size() == 1 || !claims.contains("writer"));
          Crowd.gather(run, room, () -> run.pick(List.of(shared, shared, alone)));
          assertEquals(1, permit.availablePermits());
        });
  }

  @Test
  @Tag("exclusion")
  @Tag("last-out")
  void takingAndFreeingAlternate() {
    explore(
        run -> {
          List<String> events = new ArrayList<>();
          Lightswitch light =
              Lightswitch.of(
                  () -> act(run, events, "take"), () -> act(run, events, "free"), run.waiting());
          Room<String> room = new Room<>(run, claims -> events.size() % 4 == 2);
          Crowd.gather(run, room, () -> Door.of(light));
          List<String> cycle = List.of("take", "take done", "free", "free done");
          assertEquals(
              Collections.nCopies(events.size() / 4, cycle).stream().flatMap(List::stream).toList(),
              events);
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void theNextTakesOverFromAFirstThatGivesUp() {
    explore(
        run -> {
          FifoSemaphore permit = new FifoSemaphore(1, run.waiting());
          Room<Integer> room = new Room<>(run, claims -> claims.size() == 1 || !claims.contains(1));
          Quitters.raceTheGrant(
              run,
              room,
              FifoSemaphoreFrayTest.door(permit, 1),
              Door.of(0, Lightswitch.over(permit, run.waiting())));
          run.joinAll();
          assertEquals(1, permit.availablePermits());
        });
  }

  private static void act(Run run, List<String> events, String action) {
    events.add(action);
    run.pause();
    events.add(action + " done");
  }
}
