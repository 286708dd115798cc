package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;

import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ReaderPriorityReadWriteLock")
final class ReaderPriorityReadWriteLockFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("fifo")
  @Tag("reader-priority")
  void aReaderWaitsForOneWriterAtMost() {
    explore(run -> ReadersAndWriters.assertReadersWaitForOneWriter(scenarios(run).gather()));
  }

  @Test
  @Tag("reader-priority")
  @SuppressWarnings("LockNotBeforeTry") // A run that throws is abandoned, locks and all.
  void aReaderJoinsAnotherWhateverWritersDo() {
    explore(
        run -> {
          ReadWriteLock lock = new ReaderPriorityReadWriteLock(run.waiting());
          lock.readLock().lock();
          for (int i = 0; i < 2; i++) {
            run.start(
                "writer " + i,
                () -> {
                  run.insist(Wait.of(lock.writeLock()));
                  lock.writeLock().unlock();
                });
          }
          run.join(
              run.start(
                  "reader",
                  () -> {
                    run.pause();
                    lock.readLock().lock();
                    lock.readLock().unlock();
                  }));
          lock.readLock().unlock();
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(run -> scenarios(run).raceACancellation());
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
            Signals.of(run, new ReaderPriorityReadWriteLock(run.waiting()).writeLock())
                .raceACancellation());
  }

  private static ReadersAndWriters scenarios(Run run) {
    return new ReadersAndWriters(run, new ReaderPriorityReadWriteLock(run.waiting()));
  }
}
