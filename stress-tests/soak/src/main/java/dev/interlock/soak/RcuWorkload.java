package dev.interlock.soak;

import dev.interlock.Waiting;
import dev.interlock.readwrite.Rcu;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Each version must be reclaimed once: after its last reader and pin. Unless it was pinned, that is
 * before a grace period ends.
 */
final class RcuWorkload implements Workload {
  final Rcu<Version> rcu;

  private final AtomicLong replaced = new AtomicLong();
  private final AtomicLong reclaimed = new AtomicLong();

  record Version(long number, AtomicBoolean reclaimed, AtomicBoolean everPinned) {
    Version(long number) {
      this(number, new AtomicBoolean(), new AtomicBoolean());
    }
  }

  RcuWorkload(Waiting waiting) {
    rcu = new Rcu<>(new Version(0), this::reclaim, waiting);
  }

  private void reclaim(Version version) {
    Fault.check(!version.reclaimed.getAndSet(true), "a version was reclaimed twice");
    reclaimed.incrementAndGet();
    Worker.maybeThrow();
  }

  @Override
  public boolean takesACrowd() {
    return true;
  }

  @Override
  public boolean starvesNobody() {
    return true;
  }

  @Override
  public boolean step(Worker worker) throws Exception {
    if (worker.oneIn(3)) {
      return write(worker);
    }
    if (worker.oneIn(8)) {
      return pin(worker);
    }
    long oldestAllowed = reclaimed.get();
    try (Rcu.Section<Version> section = rcu.enter()) {
      Version version = section.get();
      Fault.check(
          version.number >= oldestAllowed, "a section saw a version that had been replaced");
      worker.dawdle();
      if (worker.oneIn(4)) {
        Fault.checkEqual(
            version.number, rcu.read(Version::number), "the version of a nested section");
      }
      Fault.check(!version.reclaimed.get(), "a version was reclaimed under its reader");
    }
    return true;
  }

  /** The section around the pin makes a grace period wait until the version has been marked. */
  private boolean pin(Worker worker) throws Exception {
    try (Rcu.Section<Version> section = rcu.enter();
        Rcu.Pin<Version> pin = rcu.pin()) {
      pin.get().everPinned.set(true);
      section.close();
      worker.dawdle();
      Fault.check(!pin.get().reclaimed.get(), "a version was reclaimed under its pin");
    }
    return true;
  }

  private boolean write(Worker worker) throws Exception {
    Version before = rcu.read(version -> version);
    rcu.update(
        latest -> {
          Worker.maybeThrow();
          worker.dawdle();
          Fault.checkEqual(
              replaced.getAndIncrement(), latest.number, "the version given to an update");
          return new Version(latest.number + 1);
        });
    if (worker.oneIn(2)) {
      return true;
    }
    boolean passed =
        worker.await(
            rcu::synchronizeUninterruptibly,
            rcu::synchronize,
            rcu::trySynchronize,
            rcu::trySynchronize);
    Fault.check(
        !passed || before.reclaimed.get() || before.everPinned.get(),
        "a grace period ended too soon");
    return passed;
  }

  @Override
  public void audit() {
    Fault.checkEqual(replaced.get(), reclaimed.get(), "the number of versions reclaimed");
  }
}
