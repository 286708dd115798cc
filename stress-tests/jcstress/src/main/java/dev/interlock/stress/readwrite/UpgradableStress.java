package dev.interlock.stress.readwrite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.readwrite.SleepReadWriteLock;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Races an upgrade of a {@link SleepReadWriteLock} against one other thread. */
@SuppressWarnings("LockNotBeforeTry") // Nothing here throws.
public final class UpgradableStress {
  private UpgradableStress() {}

  /** Two plain fields that are equal whenever nobody writes. */
  private static final class Counter {
    private final Lock read;
    private final Lock write;
    private final Lock upgradable;
    private int count;
    private int copy;

    Counter(boolean fair) {
      SleepReadWriteLock lock = new SleepReadWriteLock(fair, Waiting.PARK);
      read = lock.readLock();
      write = lock.writeLock();
      upgradable = lock.upgradableLock();
    }

    int incrementByUpgrade() {
      upgradable.lock();
      return upgradeAndUnlock();
    }

    int incrementByDowngradeAndUpgrade() {
      write.lock();
      upgradable.lock();
      write.unlock();
      return upgradeAndUnlock();
    }

    private int upgradeAndUnlock() {
      int next = count + 1;
      write.lock();
      count = next;
      copy = next;
      write.unlock();
      upgradable.unlock();
      return next;
    }

    int incrementByWrite() {
      write.lock();
      int next = ++count;
      copy = next;
      write.unlock();
      return next;
    }

    void readInto(II_Result result) {
      read.lock();
      result.r1 = count;
      result.r2 = copy;
      read.unlock();
    }
  }

  @JCStressTest
  @Description("SleepReadWriteLock: upgrade, exclusion, wake-up, visibility")
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE,
      desc = "The read came before the write, or after it.")
  @Outcome(expect = FORBIDDEN, desc = "The reader saw half a write.")
  @State
  public static class AgainstReader {
    private final Counter counter = new Counter(/* fair= */ false);

    @Actor
    public void upgrader() {
      counter.incrementByUpgrade();
    }

    @Actor
    public void reader(II_Result result) {
      counter.readInto(result);
    }
  }

  @JCStressTest
  @Description("SleepReadWriteLock: upgrade, visibility")
  @Outcome(
      id = {"1, 2", "2, 1"},
      expect = ACCEPTABLE,
      desc = "One came after the other.")
  @Outcome(expect = FORBIDDEN, desc = "The writer came between the read and the upgrade.")
  @State
  public static class AgainstWriterWhenFair {
    private final Counter counter = new Counter(/* fair= */ true);

    @Actor
    public void upgrader(II_Result result) {
      result.r1 = counter.incrementByUpgrade();
    }

    @Actor
    public void writer(II_Result result) {
      result.r2 = counter.incrementByWrite();
    }
  }

  @JCStressTest
  @Description("SleepReadWriteLock: upgradable, downgrade, wake-up, visibility")
  @Outcome(
      id = {"1, 2", "2, 1"},
      expect = ACCEPTABLE,
      desc = "One came after the other.")
  @Outcome(expect = FORBIDDEN, desc = "Both held the upgradable lock.")
  @State
  public static class AgainstDowngradedWriter {
    private final Counter counter = new Counter(/* fair= */ false);

    @Actor
    public void upgrader(II_Result result) {
      result.r1 = counter.incrementByUpgrade();
    }

    @Actor
    public void writer(II_Result result) {
      result.r2 = counter.incrementByDowngradeAndUpgrade();
    }
  }
}
