package dev.interlock.readwrite;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.DropIn;
import dev.interlock.testkit.Trait;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("SleepReadWriteLock")
class SleepReadWriteLockTest extends ReadWriteLockBehavior {
  SleepReadWriteLockTest() {
    super(SleepReadWriteLock::new);
  }

  @Override
  AbstractReadWriteLock named(String name) {
    return ((SleepReadWriteLock) lock).named(name);
  }

  @Override
  Trait[] traits() {
    return new Trait[] {REENTRANT, OWNED, PARKS, CONDITIONS, DROP_IN};
  }

  @Override
  boolean isAboutToEnter(Actor actor) {
    // In this order: a waiter that leaves the queue holds the lock.
    return List.copyOf(lock.getQueuedThreads()).indexOf(actor.thread()) == 0
        && !lock.isWriteLocked()
        && (actor.toString().startsWith("R") || lock.getReadLockCount() == 0);
  }

  @Tag("fifo")
  @Tag("sharing")
  @ParameterizedTest
  @EnumSource
  void servesAMixedQueueOldestFirst(Waiting waiting) {
    assertEquals("R1 W1 R2 W2", servedAfterAWriter("R1 W1 R2 W2", waiting));
    assertEquals("W1 R1+R2+R3 W2 R4", servedAfterAWriter("W1 R1 R2 R3 W2 R4", waiting));
  }

  @Test
  void isFairOnlyOnRequestAndStaysSoWhenSerialized() {
    assertFalse(new SleepReadWriteLock().isFair());
    assertFalse(new SleepReadWriteLock(Waiting.PARK).isFair());
    assertFalse(DropIn.roundTrip(new SleepReadWriteLock(false)).isFair());
    assertTrue(DropIn.roundTrip(new SleepReadWriteLock(true)).isFair());
  }

  @Tag("no-starvation")
  @Test
  void aWaitingWriterBarsNewReaders() {
    assertAWaitingWriterBarsNewReaders();
  }

  @Tag("no-starvation")
  @Test
  void aWriterThatBecomesTheOldestBarsNewReaders() {
    a.run(write::lock);
    Call<Void> reader = queue(b, read::lock);
    Call<Void> writer = queue(c, write::lock);
    a.run(write::unlock);
    reader.join();
    eventually(() -> lock.algorithm.waiterKeepsOut(/* reader= */ true));
    assertFalse(d.get(() -> read.tryLock()));
    b.run(read::unlock);
    writer.join();
  }

  @Tag("no-starvation")
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theWriterCannotTakeTheLockBackFromAWaiterThatIsDue(boolean reads) {
    for (int round = 0; round < 10; round++) {
      createLock();
      a.run(write::lock);
      Call<Void> waiter = b.queue((reads ? read : write)::lock);
      long queued = System.nanoTime();
      eventually(() -> System.nanoTime() - queued > TimeUnit.MILLISECONDS.toNanos(2));
      assertFalse(unlockAndTryToWriteAgain());
      waiter.join();
    }
  }

  @Tag("cancellation")
  @Tag("fifo")
  @Test
  void aWriterThatGivesUpAdmitsTheReadersAheadOfTheNextWriterOnly() {
    assertAQuitterAdmitsTheReadersAheadOfTheNextWriterOnly();
  }
}
