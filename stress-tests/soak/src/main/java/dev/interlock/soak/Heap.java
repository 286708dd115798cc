package dev.interlock.soak;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Checks that the live heap stays flat while the same synchronizers are used again and again. */
final class Heap {
  /** The first pass loads classes, links lambdas and starts the scheduler of virtual threads. */
  private static final long FIRST_PASS_ALLOWANCE = 4 << 20;

  /** For all later passes together, however many there are. */
  private static final long ALLOWANCE = 256 << 10;

  private static final long INTERVAL_NANOS = MILLISECONDS.toNanos(150);
  private static final long POOL_PATIENCE_NANOS = MILLISECONDS.toNanos(2_000);

  private final Map<String, Long> growth = new HashMap<>();
  private long live = measure();
  private long measuredAt = System.nanoTime();
  private long baseline = live;
  private boolean firstPass = true;
  private String lastUser = "";

  long live() {
    return live;
  }

  /** Call after each subject's turn. It skips the collection if the turn was very short. */
  void checkIfDue(Subject subject) {
    lastUser = subject.name();
    if (System.nanoTime() - measuredAt >= INTERVAL_NANOS) {
      check();
    }
  }

  void endPass() {
    check();
    if (firstPass) {
      firstPass = false;
      baseline = live;
      growth.clear();
    }
  }

  private void check() {
    long before = live;
    live = measure();
    measuredAt = System.nanoTime();
    growth.merge(lastUser, live - before, Long::sum);
    if (live - baseline > (firstPass ? FIRST_PASS_ALLOWANCE : ALLOWANCE)) {
      String suspect = Collections.max(growth.entrySet(), Map.Entry.comparingByValue()).getKey();
      throw new Fault(
          "leak: the live heap grew from %,d to %,d KiB, most of all while %s ran"
              .formatted(baseline >> 10, live >> 10, suspect));
    }
  }

  /** Waits for the last pool to go. One that a synchronizer keeps alive counts after all. */
  private static long measure() {
    long start = System.nanoTime();
    do {
      System.gc();
    } while (!ThreadKind.isLastPoolCollected() && System.nanoTime() - start < POOL_PATIENCE_NANOS);
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .map(MemoryPoolMXBean::getCollectionUsage)
        .filter(Objects::nonNull)
        .mapToLong(MemoryUsage::getUsed)
        .sum();
  }

  @Override
  public String toString() {
    return "Live heap: %,d KiB after the first pass, %,d KiB after the last."
        .formatted(baseline >> 10, live >> 10);
  }
}
