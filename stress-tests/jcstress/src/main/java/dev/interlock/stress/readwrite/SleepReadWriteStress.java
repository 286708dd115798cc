package dev.interlock.stress.readwrite;

import dev.interlock.Waiting;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.InterruptRace;
import dev.interlock.stress.lock.TimeOutRace;
import dev.interlock.stress.lock.WakeUp;
import java.util.concurrent.locks.ReadWriteLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through a {@link SleepReadWriteLock}. */
public final class SleepReadWriteStress {
  private SleepReadWriteStress() {}

  @JCStressTest
  @Description("SleepReadWriteLock: exclusion, visibility")
  @State
  public static class ReaderAgainstWriter extends Exclusion {
    public ReaderAgainstWriter() {
      this(new SleepReadWriteLock());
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
  @Description("SleepReadWriteLock: exclusion, visibility")
  @State
  public static class WriterAgainstWriter extends Exclusion {
    public WriterAgainstWriter() {
      super(new SleepReadWriteLock(Waiting.PARK).writeLock());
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
  @Description("SleepReadWriteLock: wake-up, visibility")
  @State
  public static class LastReaderWakesWriter extends WakeUp {
    public LastReaderWakesWriter() {
      this(new SleepReadWriteLock(Waiting.PARK));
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
  @Description("SleepReadWriteLock: cancellation")
  @State
  public static class WriterGivesUp extends TimeOutRace {
    public WriterGivesUp() {
      this(new SleepReadWriteLock(Waiting.PARK));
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
  @Description("SleepReadWriteLock: cancellation, wake-up")
  @State
  public static class ReaderIsInterrupted extends InterruptRace {
    public ReaderIsInterrupted() {
      this(new SleepReadWriteLock(Waiting.PARK));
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
  @Description("SleepReadWriteLock: downgrade")
  @State
  public static class Downgrades extends Downgrade {
    public Downgrades() {
      super(new SleepReadWriteLock(Waiting.PARK));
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

  @JCStressTest
  @Description("SleepReadWriteLock: wake-up, visibility")
  @State
  public static class WriterWakesReader extends WakeUp {
    public WriterWakesReader() {
      this(new SleepReadWriteLock(Waiting.PARK));
    }

    private WriterWakesReader(ReadWriteLock lock) {
      super(lock.writeLock(), lock.readLock());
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
  @Description("SleepReadWriteLock: exclusion, visibility")
  @State
  public static class FairReaderAgainstWriter extends Exclusion {
    public FairReaderAgainstWriter() {
      this(new SleepReadWriteLock(true, Waiting.PARK));
    }

    private FairReaderAgainstWriter(ReadWriteLock lock) {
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
}
