package dev.interlock.stress.readwrite;

import dev.interlock.Waiting;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.InterruptRace;
import dev.interlock.stress.lock.WakeUp;
import java.util.concurrent.locks.ReadWriteLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through a {@link ReaderPriorityReadWriteLock}. */
public final class ReaderPriorityStress {
  private ReaderPriorityStress() {}

  @JCStressTest
  @Description("ReaderPriorityReadWriteLock: exclusion, visibility")
  @State
  public static class ReaderAgainstWriter extends Exclusion {
    public ReaderAgainstWriter() {
      this(new ReaderPriorityReadWriteLock(Waiting.PARK));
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
  @Description("ReaderPriorityReadWriteLock: wake-up, visibility")
  @State
  public static class LastReaderWakesWriter extends WakeUp {
    public LastReaderWakesWriter() {
      this(new ReaderPriorityReadWriteLock(Waiting.PARK));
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
  @Description("ReaderPriorityReadWriteLock: cancellation")
  @State
  public static class WriterIsInterrupted extends InterruptRace {
    public WriterIsInterrupted() {
      this(new ReaderPriorityReadWriteLock(Waiting.PARK));
    }

    private WriterIsInterrupted(ReadWriteLock lock) {
      super(lock.readLock(), lock.writeLock());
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
}
