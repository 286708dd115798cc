package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;

import dev.interlock.modelcheck.explore.Run;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("PhaseFairReadWriteLock")
final class PhaseFairReadWriteLockFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("fifo")
  @Tag("phase-fair")
  void aReaderWaitsForOneWriterAtMost() {
    explore(run -> ReadersAndWriters.assertReadersWaitForOneWriter(scenarios(run).gather()));
  }

  @Test
  @Tag("phase-fair")
  void aLaterReaderDoesNotPassTheOnlyWriter() {
    explore(
        run ->
            scenarios(run)
                .gatherAroundOneWriter()
                .assertNoPassing((earlier, later) -> earlier == ReadersAndWriters.Role.WRITER));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(run -> scenarios(run).raceACancellation());
  }

  @Test
  @Tag("cancellation")
  void aCancelledWriterLetsInTheReaderBehindIt() {
    explore(run -> scenarios(run).cancelAWriterAheadOfAReader());
  }

  @Test
  @Tag("sharing")
  @Tag("downgrade")
  void admitsQueuedReadersTogether() {
    explore(run -> scenarios(run).admitReadersTogether());
  }

  @Test
  @Tag("reentrancy")
  @Tag("downgrade")
  void nestsAndDowngradesWhoeverWaits() {
    explore(run -> scenarios(run).nestAndDowngrade());
  }

  @Test
  @Tag("conditions")
  void losesNoSignal() {
    explore(
        run ->
            Signals.of(run, new PhaseFairReadWriteLock(run.waiting()).writeLock())
                .raceACancellation());
  }

  private static ReadersAndWriters scenarios(Run run) {
    return new ReadersAndWriters(run, new PhaseFairReadWriteLock(run.waiting()));
  }
}
