package dev.interlock.barrier;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.LongPredicate;

/**
 * All arrivals at a {@link Barrier} from its creation or reset until it breaks, in one word.
 *
 * <pre>
 *  63 ... 3     2        1       0
 * ┌────────────┬────────┬───────┬────────┐
 * │ arrivals   │ acting │ reset │ broken │
 * └────────────┴────────┴───────┴────────┘
 * </pre>
 *
 * <p>The count only grows, and a round is complete once the count reaches its multiple of the
 * parties. So nothing is cleared between rounds, a fast party cannot lap a slow one, and a party
 * that wakes late can still tell how its own round ended. The last party of a round sets
 * <em>acting</em> while it runs the action, and counts itself only afterwards. A broken tally
 * counts no more, and <em>reset</em> tells whoever sees it to put a new one in its place.
 */
final class Tally implements LongPredicate {
  private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);

  /** The word lies in the middle of an array, to have a cache line to itself. */
  private static final int WORD = 8;

  static final long BROKEN = 1;
  static final long RESET = 2;
  static final long ACTING = 4;
  static final long ONE_ARRIVAL = 8;

  static {
    // Links the VarHandle call now: it must not fail after an action has run out of memory.
    new Tally().set(0);
  }

  private final long[] line = new long[2 * WORD];

  static long arrivals(long word) {
    return word >>> 3;
  }

  static boolean isBroken(long word) {
    return (word & BROKEN) != 0;
  }

  static boolean isReset(long word) {
    return (word & RESET) != 0;
  }

  static boolean isActing(long word) {
    return (word & ACTING) != 0;
  }

  /** Tests whether the round that ends at a given count is complete. */
  @Override
  public boolean test(long roundEnd) {
    return arrivals(word()) >= roundEnd;
  }

  static boolean hasEnded(long word, long roundEnd) {
    return arrivals(word) >= roundEnd || isBroken(word);
  }

  long word() {
    return (long) LONGS.getVolatile(line, WORD);
  }

  void set(long word) {
    LONGS.setVolatile(line, WORD, word);
  }

  boolean change(long from, long to) {
    return LONGS.compareAndSet(line, WORD, from, to);
  }
}
