package dev.interlock.stress.readwrite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.InterruptRace;
import dev.interlock.stress.lock.Pacing;
import dev.interlock.stress.lock.TimeOutRace;
import dev.interlock.stress.lock.WakeUp;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Races two threads through a {@link PhaseFairReadWriteLock}. */
public final class PhaseFairStress {
  private PhaseFairStress() {}

  @JCStressTest
  @Description("PhaseFairReadWriteLock: exclusion, visibility")
  @State
  public static class ReaderAgainstWriter extends Exclusion {
    public ReaderAgainstWriter() {
      this(new PhaseFairReadWriteLock());
    }

    private ReaderAgainstWriter(ReadWriteLock lock) {
      super(lock.readLock(), lock.writeLock());
    }

    @Actor
    public void one(IIII_Result result) {
      enterFirst(result);
    }

    @Actor
    public void other(IIII_Result result) {
      enterSecond(result);
    }
  }

  @JCStressTest
  @Description("PhaseFairReadWriteLock: exclusion, visibility")
  @State
  public static class WriterAgainstWriter extends Exclusion {
    public WriterAgainstWriter() {
      super(new PhaseFairReadWriteLock(Waiting.PARK).writeLock());
    }

    @Actor
    public void one(IIII_Result result) {
      enterFirst(result);
    }

    @Actor
    public void other(IIII_Result result) {
      enterSecond(result);
    }
  }

  @JCStressTest
  @Description("PhaseFairReadWriteLock: wake-up, visibility")
  @State
  public static class LastReaderWakesWriter extends WakeUp {
    public LastReaderWakesWriter() {
      this(new PhaseFairReadWriteLock(Waiting.PARK));
    }

    private LastReaderWakesWriter(ReadWriteLock lock) {
      super(lock.readLock(), lock.writeLock());
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("PhaseFairReadWriteLock: cancellation")
  @State
  public static class WriterGivesUp extends TimeOutRace {
    public WriterGivesUp() {
      this(new PhaseFairReadWriteLock(Waiting.PARK));
    }

    private WriterGivesUp(ReadWriteLock lock) {
      super(lock.readLock(), lock.writeLock());
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("PhaseFairReadWriteLock: cancellation, wake-up")
  @State
  public static class ReaderIsInterrupted extends InterruptRace {
    public ReaderIsInterrupted() {
      this(new PhaseFairReadWriteLock(Waiting.PARK));
    }

    private ReaderIsInterrupted(ReadWriteLock lock) {
      super(lock.writeLock(), lock.readLock());
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LLL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("PhaseFairReadWriteLock: downgrade")
  @State
  public static class Downgrades extends Downgrade {
    public Downgrades() {
      super(new PhaseFairReadWriteLock(Waiting.PARK));
    }

    @Actor
    public void downgrader(II_Result result) {
      writeThenRead(result);
    }

    @Actor
    public void writer(II_Result result) {
      overwrite(result);
    }
  }

  /** Two readers collide, which spreads the counts; one then writes while the other still reads. */
  @JCStressTest
  @Description("PhaseFairReadWriteLock: exclusion, sharing")
  @Outcome(id = "0, 0, 1", expect = ACCEPTABLE, desc = "No read overlapped the write.")
  @Outcome(expect = FORBIDDEN, desc = "The writer missed a reader, or a count was lost.")
  @State
  public static class CountsSpread {
    private static final int READS = 4;

    private final PhaseFairReadWriteLock lock = new PhaseFairReadWriteLock();
    private final AtomicInteger arrived = new AtomicInteger();
    private volatile int halves;

    @Actor
    public void reader(III_Result result) {
      startTogether();
      result.r1 = tornReads(2 * READS);
    }

    @Actor
    public void readerThenWriter() {
      startTogether();
      int torn = tornReads(READS);
      lock.writeLock().lock();
      try {
        halves = 1;
        halves = 2 + torn;
      } finally {
        lock.writeLock().unlock();
      }
    }

    @Arbiter
    public void afterwards(III_Result result) {
      result.r2 = lock.getReadLockCount();
      result.r3 = lock.writeLock().tryLock() ? halves - 1 : 0;
    }

    private void startTogether() {
      arrived.incrementAndGet();
      Pacing.until(() -> arrived.get() == 2);
    }

    private int tornReads(int reads) {
      int torn = 0;
      for (int i = 0; i < reads; i++) {
        lock.readLock().lock();
        try {
          int first = halves;
          torn += first == 1 || first != halves ? 1 : 0;
        } finally {
          lock.readLock().unlock();
        }
      }
      return torn;
    }
  }

  /**
   * Neither unlocks before both have tried, so a try that fails must have lost to one that
   * succeeded.
   */
  @JCStressTest
  @Description("PhaseFairReadWriteLock: exclusion, wake-up")
  @Outcome(
      id = {"true, false", "false, true"},
      expect = ACCEPTABLE,
      desc = "One got in.")
  @Outcome(expect = FORBIDDEN, desc = "Both got in, or each backed off for the other.")
  @State
  public static class ExactlyOneTrySucceeds {
    private final ReadWriteLock lock = new PhaseFairReadWriteLock();
    private final AtomicInteger tried = new AtomicInteger();

    @Actor
    public void reader(ZZ_Result result) {
      result.r1 = tryAndKeep(lock.readLock());
    }

    @Actor
    public void writer(ZZ_Result result) {
      result.r2 = tryAndKeep(lock.writeLock());
    }

    private boolean tryAndKeep(Lock side) {
      boolean acquired = side.tryLock();
      tried.incrementAndGet();
      if (acquired) {
        Pacing.until(() -> tried.get() == 2);
        side.unlock();
      }
      return acquired;
    }
  }
}
