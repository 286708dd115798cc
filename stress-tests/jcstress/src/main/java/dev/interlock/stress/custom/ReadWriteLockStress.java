package dev.interlock.stress.custom;

import dev.interlock.stress.lock.Exclusion;
import java.util.concurrent.locks.ReadWriteLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through the class that {@code --read-write-lock} names. */
public final class ReadWriteLockStress {
  private ReadWriteLockStress() {}

  private static Sides twoWriters() {
    ReadWriteLock lock = Subject.newReadWriteLock();
    return new Sides(lock.writeLock(), lock.writeLock());
  }

  private static Sides readerThenWriter() {
    ReadWriteLock lock = Subject.newReadWriteLock();
    return new Sides(lock.readLock(), lock.writeLock());
  }

  private static Sides writerThenReader() {
    ReadWriteLock lock = Subject.newReadWriteLock();
    return new Sides(lock.writeLock(), lock.readLock());
  }

  @JCStressTest
  @Description("exclusion, visibility")
  @State
  public static class WriterAgainstWriter extends Exclusion {
    public WriterAgainstWriter() {
      this(twoWriters());
    }

    private WriterAgainstWriter(Sides sides) {
      super(sides.first(), sides.second());
    }

    @Actor
    public void one(IIII_Result result) {
      enterFirst(result);
      Watchdog.progress();
    }

    @Actor
    public void other(IIII_Result result) {
      enterSecond(result);
    }
  }

  @JCStressTest
  @Description("exclusion, visibility")
  @State
  public static class ReaderAgainstWriter extends Exclusion {
    public ReaderAgainstWriter() {
      this(readerThenWriter());
    }

    private ReaderAgainstWriter(Sides sides) {
      super(sides.first(), sides.second());
    }

    @Actor
    public void one(IIII_Result result) {
      enterFirst(result);
      Watchdog.progress();
    }

    @Actor
    public void other(IIII_Result result) {
      enterSecond(result);
    }
  }

  @JCStressTest
  @Description("wake-up, visibility")
  @State
  public static class WriterWakesWriter extends PlainWakeUp {
    public WriterWakesWriter() {
      super(twoWriters());
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
      Watchdog.progress();
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      passEachSide(result);
    }
  }

  @JCStressTest
  @Description("wake-up, visibility")
  @State
  public static class WriterWakesReader extends PlainWakeUp {
    public WriterWakesReader() {
      super(writerThenReader());
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
      Watchdog.progress();
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      passEachSide(result);
    }
  }

  @JCStressTest
  @Description("wake-up, visibility")
  @State
  public static class ReaderWakesWriter extends PlainWakeUp {
    public ReaderWakesWriter() {
      super(readerThenWriter());
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
      Watchdog.progress();
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      passEachSide(result);
    }
  }
}
