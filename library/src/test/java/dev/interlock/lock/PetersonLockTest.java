package dev.interlock.lock;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.OWNED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("PetersonLock")
class PetersonLockTest extends ConcurrentTest {
  private final PetersonLock lock = new PetersonLock().named("pair");

  @Nested
  class LeftFirst extends LockContract {
    LeftFirst() {
      super(PetersonLock::new, PetersonLock::left, PetersonLock::right, OWNED, DROP_IN);
    }
  }

  @Nested
  class RightFirst extends LockContract {
    RightFirst() {
      super(PetersonLock::new, PetersonLock::right, PetersonLock::left, OWNED, DROP_IN);
    }
  }

  @Tag("bounded-overtaking")
  @Test
  void aSideThatLeavesCannotPassTheOneThatWaits() {
    for (LockForm form : List.of(LockForm.TRY, LockForm.TIMED)) {
      a.run(lock.left()::lock);
      Call<Void> waiter = b.start(lock.right()::lock).until(() -> isBackingOff(b));
      assertFalse(
          a.get(
              () -> {
                lock.left().unlock();
                return form.acquire(lock.left(), Timeouts.SHORT);
              }));
      waiter.join();
      b.run(lock.right()::unlock);
    }
  }

  @Tag("ownership")
  @Test
  void theHolderOfOneSideIsRefusedTheOther() {
    a.run(lock.left()::lock);
    assertEveryFormIsRefused(a, lock.right());
    a.fails(IllegalMonitorStateException.class, lock.right()::unlock);
    a.run(lock.left()::unlock);
    assertTrue(a.get(() -> lock.right().tryLock()));
  }

  @Tag("ownership")
  @Test
  void aSecondThreadIsRefusedASideThatIsInUse() {
    a.run(lock.left()::lock);
    assertEveryFormIsRefused(b, lock.left());
    b.fails(IllegalMonitorStateException.class, lock.left()::unlock);
    assertFalse(b.get(() -> lock.right().tryLock()));
    a.run(lock.left()::unlock);
    assertTrue(b.get(() -> lock.left().tryLock()));
  }

  @Tag("exclusion")
  @Tag("ownership")
  @Test
  void threadsThatRaceForOneSideNeverHoldItTogether() {
    AtomicInteger inside = new AtomicInteger();
    inParallel(
        2,
        index -> {
          for (int i = 0; i < 1_000_000; i++) {
            if (lock.left().tryLock()) {
              assertEquals(1, inside.incrementAndGet());
              inside.decrementAndGet();
              lock.left().unlock();
            }
          }
        });
  }

  @Tag("ownership")
  @Test
  void ofTwoThreadsThatWaitOnOneSideOneIsToldWhatToUse() {
    c.run(lock.right()::lock);
    List<Call<Void>> calls = List.of(a.start(lock.left()::lock), b.start(lock.left()::lock));
    eventually(() -> calls.stream().anyMatch(Call::isDone), () -> "both wait");
    int refused = calls.get(0).isDone() ? 0 : 1;
    assertMentions(calls.get(refused).fails(IllegalMonitorStateException.class), "SleepLock");
    c.run(lock.right()::unlock);
    calls.get(1 - refused).join();
  }

  @Test
  void showsItsNameAndItsOwner() {
    a.run(lock.right()::lock);
    assertMentions(lock, "PetersonLock", "pair", "actor-A");
    assertMentions(lock.right(), "pair", "actor-A");
  }

  private static void assertEveryFormIsRefused(Actor actor, Lock side) {
    for (LockForm form : LockForm.values()) {
      Call<Boolean> call = actor.startGet(() -> form.acquire(side));
      if (form.isTry()) {
        assertFalse(call.join());
      } else {
        assertMentions(call.fails(IllegalMonitorStateException.class), "pair", actor.toString());
      }
    }
  }

  /** A side backs off only after it has raised its flag and offered to go second. */
  private static boolean isBackingOff(Actor actor) {
    return Arrays.stream(actor.thread().getStackTrace())
        .anyMatch(frame -> frame.getMethodName().equals("spinUntilReady"));
  }
}
