package dev.interlock.stress.readwrite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.readwrite.Rcu;
import dev.interlock.stress.lock.Pacing;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.II_Result;

/** Races readers and writers through an {@link Rcu}. */
public final class RcuStress {
  private RcuStress() {}

  /** Its fields are plain, so only the {@link Rcu} orders the accesses. */
  private static final class Version {
    int content;
    int reclaims;

    Version(int content) {
      this.content = content;
    }

    void reclaim() {
      content = -1;
      reclaims++;
    }
  }

  @JCStressTest
  @Description("Rcu: reclamation, snapshot, visibility")
  @Outcome(
      id = {"1, 1, 1, 0", "2, 2, 1, 0"},
      expect = ACCEPTABLE,
      desc = "One live version was read.")
  @Outcome(expect = FORBIDDEN, desc = "A version was reclaimed early, twice or never.")
  @State
  public static class ReaderAgainstPublisher {
    private final Version first = new Version(1);
    private final Rcu<Version> rcu = new Rcu<>(first, Version::reclaim);

    @Actor
    public void reader(IIII_Result result) {
      try (Rcu.Section<Version> section = rcu.enter()) {
        result.r1 = section.get().content;
        result.r2 = rcu.read(version -> version.content);
      }
    }

    @Actor
    public void publisher() {
      rcu.publish(new Version(2));
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = first.reclaims;
      result.r4 = rcu.read(version -> version.reclaims);
    }
  }

  /** Unlink, synchronize, destroy. A lost wake-up hangs the test. */
  @JCStressTest
  @Description("Rcu: grace-period, visibility")
  @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The grace period covered the reader.")
  @Outcome(id = "0, 0", expect = ACCEPTABLE, desc = "The reader came after the unlinking.")
  @Outcome(expect = FORBIDDEN, desc = "The data was destroyed under the reader.")
  @State
  public static class GracePeriod {
    private final Rcu<Version> rcu = new Rcu<>(new Version(1), Version::reclaim, Waiting.PARK);
    private volatile boolean linked = true;
    private int data = 1;

    @Actor
    public void reader(II_Result result) {
      try (Rcu.Section<Version> section = rcu.enter()) {
        boolean found = linked;
        Pacing.jitter();
        result.r1 = found ? section.get().content : 0;
        result.r2 = found ? data : 0;
      }
    }

    @Actor
    public void remover() {
      Pacing.jitter();
      linked = false;
      rcu.synchronizeUninterruptibly();
      data = -1;
    }
  }

  @JCStressTest
  @Description("Rcu: exclusion, reclamation")
  @Outcome(id = "3, 2", expect = ACCEPTABLE, desc = "Both updates counted.")
  @Outcome(expect = FORBIDDEN, desc = "An update was lost, or a version was not reclaimed once.")
  @State
  public static class UpdaterAgainstUpdater {
    private final AtomicInteger reclaims = new AtomicInteger();
    private final Rcu<Version> rcu = new Rcu<>(new Version(1), old -> reclaims.incrementAndGet());

    @Actor
    public void one() {
      rcu.update(old -> new Version(old.content + 1));
    }

    @Actor
    public void other() {
      rcu.synchronizeUninterruptibly();
      one();
    }

    @Arbiter
    public void afterwards(II_Result result) {
      result.r1 = rcu.read(version -> version.content);
      result.r2 = reclaims.get();
    }
  }

  @JCStressTest
  @Description("Rcu: pin, reclamation, visibility")
  @Outcome(
      id = {"1, 1, 1, 0", "2, 2, 1, 0"},
      expect = ACCEPTABLE,
      desc = "One live version was pinned.")
  @Outcome(expect = FORBIDDEN, desc = "A version was reclaimed early, twice or never.")
  @State
  public static class PinAgainstPublisher {
    private final Version first = new Version(1);
    private final Rcu<Version> rcu = new Rcu<>(first, Version::reclaim);

    @Actor
    public void pinner(IIII_Result result) {
      try (Rcu.Pin<Version> pin = rcu.pin()) {
        result.r1 = pin.get().content;
        Pacing.jitter();
        result.r2 = pin.get().content;
      }
    }

    @Actor
    public void publisher() {
      rcu.publish(new Version(2));
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = first.reclaims;
      result.r4 = rcu.read(version -> version.reclaims);
    }
  }
}
