package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static dev.interlock.modelcheck.fray.ReadersAndWriters.Role.WRITER;

import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

final class ReadWriteLocksFrayTest {
  @Nested
  @Tag("SleepReadWriteLock")
  final class Sleep extends WriterBarsReaders {
    @Override
    ReadWriteLock create(Waiting waiting) {
      return new SleepReadWriteLock(waiting);
    }

    @Override
    boolean hasQueuedThreads(ReadWriteLock lock) {
      return ((SleepReadWriteLock) lock).hasQueuedThreads();
    }

    @Test
    @Tag("exclusion")
    @Tag("wake-up")
    @Tag("cancellation")
    @Tag("fifo")
    void waitersEnterOldestFirst() {
      explore(
          run ->
              scenarios(run)
                  .mingle()
                  .assertWaitersKeepOrder(
                      (earlier, later) -> earlier == WRITER || later == WRITER));
    }

    @Test
    @Tag("no-starvation")
    void keepsTheLockForAWaiterThatIsDue() {
      explore(run -> scenarios(run).serveWaitersThatAreDue());
    }

    @Test
    @Tag("cancellation")
    @Tag("wake-up")
    void aWaiterThatIsDueAndGivesUpStrandsNobody() {
      explore(run -> scenarios(run).cancelAWaiterThatIsDue());
    }
  }

  @Nested
  @Tag("SleepReadWriteLock")
  final class FairSleep extends PhasesAlternate {
    @Override
    ReadWriteLock create(Waiting waiting) {
      return new SleepReadWriteLock(true, waiting);
    }

    @Override
    boolean hasQueuedThreads(ReadWriteLock lock) {
      return ((SleepReadWriteLock) lock).hasQueuedThreads();
    }
  }

  @Nested
  @Tag("PhaseFairReadWriteLock")
  final class PhaseFair extends PhasesAlternate {
    @Override
    ReadWriteLock create(Waiting waiting) {
      return new PhaseFairReadWriteLock(waiting);
    }

    @Override
    boolean hasQueuedThreads(ReadWriteLock lock) {
      return ((PhaseFairReadWriteLock) lock).hasQueuedThreads();
    }
  }

  @Nested
  @Tag("WriterPriorityReadWriteLock")
  final class WriterPriority extends WriterBarsReaders {
    @Override
    ReadWriteLock create(Waiting waiting) {
      return new WriterPriorityReadWriteLock(waiting);
    }

    @Override
    boolean hasQueuedThreads(ReadWriteLock lock) {
      return ((WriterPriorityReadWriteLock) lock).hasQueuedThreads();
    }

    @Test
    @Tag("exclusion")
    @Tag("wake-up")
    @Tag("cancellation")
    @Tag("fifo")
    @Tag("writer-priority")
    void nobodyPassesAQueuedWriter() {
      explore(
          run -> scenarios(run).gather().assertNoPassing((earlier, later) -> earlier == WRITER));
    }
  }

  @Nested
  @Tag("ReaderPriorityReadWriteLock")
  final class ReaderPriority extends AnyReadWriteLock {
    @Override
    ReadWriteLock create(Waiting waiting) {
      return new ReaderPriorityReadWriteLock(waiting);
    }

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
            ReadWriteLock lock = create(run.waiting());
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
  }

  abstract static class PhasesAlternate extends WriterBarsReaders {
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
                  .assertNoPassing((earlier, later) -> earlier == WRITER));
    }
  }

  /** The locks in which a writer that waits for readers keeps new ones out. */
  abstract static class WriterBarsReaders extends AnyReadWriteLock {
    abstract boolean hasQueuedThreads(ReadWriteLock lock);

    @Test
    @Tag("cancellation")
    void aCancelledWriterLetsInTheReaderBehindIt() {
      explore(run -> scenarios(run).cancelAWriterAheadOfAReader());
    }

    @Test
    @Tag("fifo")
    void noReaderPassesAWriterThatAQueryHasShown() {
      explore(
          run -> {
            ReadWriteLock lock = create(run.waiting());
            new ReadersAndWriters(run, lock).followAWriterOnSight(() -> hasQueuedThreads(lock));
          });
    }
  }

  abstract static class AnyReadWriteLock {
    abstract ReadWriteLock create(Waiting waiting);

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
    @Tag("sharing")
    @Tag("cancellation")
    @Tag("wake-up")
    void queuedReadersAllEnterThoughAWaiterAmongThemGivesUp() {
      explore(run -> scenarios(run).cancelAmongQueuedReaders());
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
              Signals.of(run, (HoldableLock) create(run.waiting()).writeLock())
                  .raceACancellation());
    }

    final ReadersAndWriters scenarios(Run run) {
      return new ReadersAndWriters(run, create(run.waiting()));
    }
  }
}
