package dev.interlock.readwrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The order of the locks in which phases alternate. */
abstract class PhaseFairBehavior extends ReadWriteLockBehavior {
  PhaseFairBehavior(Function<Waiting, AbstractReadWriteLock> withWaiting) {
    super(withWaiting);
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
    assertTrue(lock.isFair());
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
    assertAQuitterAdmitsTheReadersAheadOfTheNextWriterOnly();
  }

  @Tag("phase-fair")
  @Tag("exclusion")
  @Test
  void aWokenReaderHoldsBeforeItRunsSoANewWriterStaysOut() {
    assertAWokenReaderHoldsBeforeItRuns();
  }
}
