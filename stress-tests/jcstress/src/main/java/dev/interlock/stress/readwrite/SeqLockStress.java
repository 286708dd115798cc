package dev.interlock.stress.readwrite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.Pacing;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.II_Result;

/** Races a reader and a writer through a {@link SeqLock}. */
public final class SeqLockStress {
  private SeqLockStress() {}

  @JCStressTest
  @Description("SeqLock: consistency, visibility, optimism")
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE,
      desc = "A whole state was accepted.")
  @Outcome(id = "-1, -1", expect = ACCEPTABLE, desc = "The read was refused.")
  @Outcome(expect = FORBIDDEN, desc = "A torn read was accepted.")
  @State
  public static class RawPair {
    private final SeqLock lock = new SeqLock();
    private int x;
    private int y;

    @Actor
    public void writer() {
      lock.write(
          () -> {
            x = 1;
            y = 1;
          });
    }

    @Actor
    public void reader(II_Result result) {
      long stamp = lock.beginRead();
      int seenX = x;
      int seenY = y;
      boolean valid = lock.validate(stamp);
      result.r1 = valid ? seenX : -1;
      result.r2 = valid ? seenY : -1;
    }
  }

  /** The write is slow enough for the reader to run out of tries in some samples. */
  @JCStressTest
  @Description("SeqLock: consistency, progress, wake-up")
  @Outcome(id = "0, 0", expect = ACCEPTABLE, desc = "Both forms saw whole states.")
  @Outcome(expect = FORBIDDEN, desc = "A torn read was accepted.")
  @State
  public static class ReadFunctions {
    private final SeqLock lock = new SeqLock(Waiting.PARK);
    private int x;
    private int y;

    @Actor
    public void writer() {
      lock.write(
          () -> {
            x++;
            Pacing.jitter();
            y++;
          });
      lock.write(
          () -> {
            y++;
            Pacing.jitter();
            Pacing.jitter();
            x++;
          });
    }

    @Actor
    public void reader(II_Result result) {
      result.r1 = lock.readInt(() -> x - y);
      Pacing.jitter();
      result.r2 = lock.read(() -> x - y);
    }
  }

  @JCStressTest
  @Description("SeqLock: exclusion, visibility")
  @State
  public static class WriterAgainstWriter extends Exclusion {
    public WriterAgainstWriter() {
      super(new SeqLock().writeLock());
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
