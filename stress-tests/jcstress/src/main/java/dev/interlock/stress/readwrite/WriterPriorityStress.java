package dev.interlock.stress.readwrite;

import dev.interlock.Waiting;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.stress.lock.Exclusion;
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
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through a {@link WriterPriorityReadWriteLock}. */
public final class WriterPriorityStress {
  private WriterPriorityStress() {}

  @JCStressTest
  @Description("WriterPriorityReadWriteLock: exclusion, visibility")
  @State
  public static class ReaderAgainstWriter extends Exclusion {
    public ReaderAgainstWriter() {
      this(new WriterPriorityReadWriteLock(Waiting.PARK));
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
  @Description("WriterPriorityReadWriteLock: wake-up, visibility")
  @State
  public static class WriterWakesReader extends WakeUp {
    public WriterWakesReader() {
      this(new WriterPriorityReadWriteLock(Waiting.PARK));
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
  @Description("WriterPriorityReadWriteLock: cancellation")
  @State
  public static class ReaderGivesUp extends TimeOutRace {
    public ReaderGivesUp() {
      this(new WriterPriorityReadWriteLock(Waiting.PARK));
    }

    private ReaderGivesUp(ReadWriteLock lock) {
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
  @Description("WriterPriorityReadWriteLock: downgrade")
  @State
  public static class Downgrades extends Downgrade {
    public Downgrades() {
      super(new WriterPriorityReadWriteLock());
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
}
