package dev.interlock.readwrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("PhaseFairReadWriteLock")
class PhaseFairReadWriteLockTest extends ReadWriteLockBehavior {
  PhaseFairReadWriteLockTest() {
    super(PhaseFairReadWriteLock::new);
  }

  @Override
  AbstractReadWriteLock named(String name) {
    return ((PhaseFairReadWriteLock) lock).named(name);
  }

  @Tag("phase-fair")
  @Tag("fifo")
  @ParameterizedTest
  @EnumSource
  void servesAMixedQueueInItsOrder(Waiting waiting) {
    assertEquals("R1+R2 W1 W2", servedAfterAWriter("R1 W1 R2 W2", waiting));
    assertEquals("R1+R2 W1 W2", servedAfterAWriter("W1 W2 R1 R2", waiting));
  }

  @Test
  void saysThatItIsFair() {
    assertTrue(new PhaseFairReadWriteLock().isFair());
  }

  @Tag("phase-fair")
  @Test
  void aWaitingWriterBarsNewReaders() {
    assertAWaitingWriterBarsNewReaders();
  }

  @Tag("phase-fair")
  @Test
  void aReaderThatArrivesBehindTwoWritersWaitsForOne() {
    a.run(read::lock);
    Call<Void> first = queue(b, write::lock);
    Call<Void> second = queue(c, write::lock);
    Call<Void> reader = queue(d, read::lock);
    a.run(read::unlock);
    first.join();
    b.run(write::unlock);
    reader.join();
    Call<Void> late = queue(a, read::lock);
    d.run(read::unlock);
    second.join();
    c.run(write::unlock);
    late.join();
  }

  @Tag("cancellation")
  @Test
  void aWriterThatGivesUpAdmitsTheReadersAheadOfTheNextWriterOnly() {
    a.run(read::lock);
    Call<Void> quitter = queue(b, write::lockInterruptibly);
    Call<Void> early = queue(c, () -> pass(read));
    Call<Void> writer = queue(d, () -> pass(write));
    Call<Void> late = queue(actor("late"), () -> pass(read));
    b.interrupt();
    quitter.fails(InterruptedException.class);
    early.join();
    late.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
    late.join();
  }

  @Tag("phase-fair")
  @Tag("exclusion")
  @Test
  void aWokenReaderHoldsBeforeItRunsSoANewWriterStaysOut() {
    assertAWokenReaderHoldsBeforeItRuns();
  }
}
