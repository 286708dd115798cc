package dev.interlock.readwrite;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.LockForm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("ReaderPriorityReadWriteLock")
class ReaderPriorityReadWriteLockTest extends ReadWriteLockBehavior {
  ReaderPriorityReadWriteLockTest() {
    super(ReaderPriorityReadWriteLock::new);
  }

  @Override
  AbstractReadWriteLock named(String name) {
    return ((ReaderPriorityReadWriteLock) lock).named(name);
  }

  @Tag("reader-priority")
  @Tag("fifo")
  @ParameterizedTest
  @EnumSource
  void servesAMixedQueueInItsOrder(Waiting waiting) {
    assertEquals("R1+R2 W1 W2", servedAfterAWriter("R1 W1 R2 W2", waiting));
    assertEquals("R1+R2 W1 W2", servedAfterAWriter("W1 W2 R1 R2", waiting));
  }

  @Test
  void saysThatItIsNotFair() {
    assertFalse(new ReaderPriorityReadWriteLock().isFair());
  }

  @Tag("reader-priority")
  @ParameterizedTest
  @EnumSource
  void aReaderPassesAWaitingWriter(LockForm form) {
    a.run(read::lock);
    Call<Void> writer = queue(b, write::lock);
    assertTrue(c.get(() -> form.acquire(read)));
    a.run(read::unlock);
    writer.assertStillWaiting();
    c.run(read::unlock);
    writer.join();
  }

  @Tag("reader-priority")
  @Test
  void writersThatTryInVainNeverMakeAReaderFail() {
    a.run(read::lock);
    inParallel(
        3,
        index -> {
          for (int i = 0; i < 30_000; i++) {
            if (index == 0) {
              assertTrue(read.tryLock());
              read.unlock();
            } else {
              assertFalse(write.tryLock(i % 2, NANOSECONDS));
            }
          }
        });
  }

  @Tag("reader-priority")
  @Tag("exclusion")
  @Test
  void aWokenReaderHoldsBeforeItRunsSoANewWriterStaysOut() {
    assertAWokenReaderHoldsBeforeItRuns();
  }
}
