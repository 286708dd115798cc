package dev.interlock.readwrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("WriterPriorityReadWriteLock")
class WriterPriorityReadWriteLockTest extends ReadWriteLockBehavior {
  WriterPriorityReadWriteLockTest() {
    super(WriterPriorityReadWriteLock::new);
  }

  @Override
  AbstractReadWriteLock named(String name) {
    return ((WriterPriorityReadWriteLock) lock).named(name);
  }

  @Override
  boolean isAboutToEnter(Actor actor) {
    // In this order: a writer that leaves the queue holds the lock.
    return lock.getQueuedWriterThreads().isEmpty()
        && !lock.isWriteLocked()
        && lock.hasQueuedThread(actor.thread());
  }

  @Tag("writer-priority")
  @Tag("fifo")
  @ParameterizedTest
  @EnumSource
  void servesAMixedQueueInItsOrder(Waiting waiting) {
    assertEquals("W1 W2 R1+R2", servedAfterAWriter("R1 W1 R2 W2", waiting));
    assertEquals("W1 W2 R1+R2", servedAfterAWriter("W1 W2 R1 R2", waiting));
  }

  @Test
  void saysThatItIsNotFair() {
    assertFalse(new WriterPriorityReadWriteLock().isFair());
  }

  @Tag("writer-priority")
  @Test
  void aWaitingWriterBarsNewReaders() {
    assertAWaitingWriterBarsNewReaders();
  }

  @Tag("writer-priority")
  @Tag("cancellation")
  @Test
  void aReaderStaysOutWhileAnyWriterStillWaits() {
    a.run(read::lock);
    Call<Void> quitter = queue(b, write::lockInterruptibly);
    Call<Void> reader = queue(c, read::lock);
    Call<Void> writer = queue(d, write::lock);
    b.interrupt();
    quitter.fails(InterruptedException.class);
    a.run(read::unlock);
    writer.join();
    reader.assertStillWaiting();
    d.run(write::unlock);
    reader.join();
  }

  @Tag("writer-priority")
  @Tag("downgrade")
  @Test
  void aDowngradeAdmitsNoReaderWhileAWriterWaits() {
    a.run(write::lock);
    Call<Void> reader = queue(b, read::lock);
    Call<Void> writer = queue(c, () -> pass(write));
    a.run(read::lock);
    a.run(write::unlock);
    reader.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
    reader.join();
  }
}
