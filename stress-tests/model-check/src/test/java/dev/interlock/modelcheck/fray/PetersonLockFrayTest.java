package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;

import dev.interlock.lock.PetersonLock;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("PetersonLock")
final class PetersonLockFrayTest {
  /** The lock is for two threads. The third only interrupts. */
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("bounded-overtaking")
  void excludesAndLetsTheOtherSideEnterOnceAtMost() {
    explore(
        run -> {
          PetersonLock lock = new PetersonLock();
          List<Door<String>> sides =
              List.of(Door.of("left", lock.left()), Door.of("right", lock.right()));
          Crowd.gather(run, Room.forOne(run), 2, 4, sides::get)
              .assertOvertakenAtMost(
                  1,
                  (waiter, other) ->
                      waiter.attempt().spun() < other.attempt().ended()
                          && other.attempt().ended() < waiter.attempt().ended());
        });
  }
}
