package dev.interlock.barrier;

import dev.interlock.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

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
final class Tally {
  private static final VarHandle WORD = Handles.field(MethodHandles.lookup(), "word", long.class);

  static final long BROKEN = 1;
  static final long RESET = 2;
  static final long ACTING = 4;
  static final long ONE_ARRIVAL = 8;

  volatile long word;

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

  boolean change(long from, long to) {
    return WORD.compareAndSet(this, from, to);
  }
}
