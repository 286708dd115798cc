package dev.interlock.readwrite;

import dev.interlock.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A count of read holds that is one field until two readers collide on it, and from then on is
 * spread over stripes with a cache line each.
 *
 * <p>A reader leaves by the stripe that it arrived by, so nothing moves when the count spreads and
 * no stripe is ever negative. A scan is no snapshot, but it cannot miss a reader that was there
 * from its start to its end. Every access is volatile: a reader that arrives and then looks at a
 * flag, and a writer that sets the flag and then scans, cannot both miss the other.
 */
final class ReaderCounts {
  /** The stripe that is there from the start. The others are indexes into the array. */
  static final int BASE = 0;

  private static final VarHandle BASE_COUNT =
      Handles.field(MethodHandles.lookup(), "baseCount", long.class);
  private static final VarHandle STRIPES =
      Handles.field(MethodHandles.lookup(), "stripes", long[].class);
  private static final VarHandle STRIPE = MethodHandles.arrayElementVarHandle(long[].class);

  /** 128 bytes, because CPUs fetch cache lines in pairs. The array has as much at either end. */
  private static final int SPACING = 16;

  /** A power of two: at least two for each CPU, but no more than a writer can scan quickly. */
  private static final int STRIPE_COUNT =
      Math.min(64, Integer.highestOneBit(4 * Runtime.getRuntime().availableProcessors() - 1));

  static {
    // Linking a VarHandle call takes heap. Rehearse those of a release, which must not fail.
    ReaderCounts rehearsal = new ReaderCounts();
    rehearsal.stripes = newStripes();
    rehearsal.add(BASE, 0);
    rehearsal.add(SPACING, 0);
    rehearsal.sum();
  }

  private volatile long baseCount;
  private int baseReleases;

  /** Transient, because a copy may be read on a machine with another number of CPUs. */
  private transient volatile long @Nullable [] stripes;

  /** Counts one hold for the thread with this {@link ReadHolds} table, and returns its stripe. */
  int arrive(long[] table) {
    long[] spread = stripes;
    if (spread == null) {
      long seen = baseCount;
      if (BASE_COUNT.compareAndSet(this, seen, seen + 1)) {
        return BASE;
      }
    } else {
      int stripe = stripeFor(table);
      long seen = (long) STRIPE.getVolatile(spread, stripe);
      if (STRIPE.compareAndSet(spread, stripe, seen, seen + 1)) {
        return stripe;
      }
    }
    return arriveElsewhere(table);
  }

  private int arriveElsewhere(long[] table) {
    if (stripes == null) {
      STRIPES.compareAndSet(this, null, newStripes());
    }
    ReadHolds.changeProbe(table);
    int stripe = stripeFor(table);
    add(stripe, 1);
    return stripe;
  }

  private static long[] newStripes() {
    return new long[(STRIPE_COUNT + 2) * SPACING];
  }

  private static int stripeFor(long[] table) {
    return (1 + (ReadHolds.probe(table) & (STRIPE_COUNT - 1))) * SPACING;
  }

  /** Changes the count of {@link #BASE}, or of a stripe that {@link #arrive} has returned. */
  void add(int stripe, long holds) {
    if (stripe == BASE) {
      BASE_COUNT.getAndAdd(this, holds);
    } else {
      STRIPE.getAndAdd(stripes, stripe, holds);
    }
  }

  /**
   * Counts a release beside the stripe that it was made by, where that costs other readers nothing,
   * and returns the count. Readers that share the stripe may lose each other's updates.
   */
  int countRelease(int stripe) {
    long[] spread = stripes;
    return stripe == BASE || spread == null ? ++baseReleases : (int) ++spread[stripe + 1];
  }

  boolean isEmpty() {
    return sum() == 0;
  }

  long sum() {
    long sum = baseCount;
    long[] spread = stripes;
    if (spread != null) {
      for (int i = 1; i <= STRIPE_COUNT; i++) {
        sum += (long) STRIPE.getVolatile(spread, i * SPACING);
      }
    }
    return sum;
  }
}
