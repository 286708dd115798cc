package dev.interlock.readwrite;

import dev.interlock.internal.local.LastingLocal;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What the current thread is reading: one small hash table for each thread, shared by all locks,
 * with an entry only while the thread has a hold.
 *
 * <pre>
 * ╌╌┬──────┬───────┬─────┬───────┬────────┬───────┬─────┬╌╌
 *   │ size │ probe │ key │ count │ stripe │ epoch │ key │
 * ╌╌┴──────┴───────┴─────┴───────┴────────┴───────┴─────┴╌╌
 *    header         an entry, named by its index   the next
 * </pre>
 *
 * <p>The table is a bare {@code long[]}, and knows a lock by a number. So a pooled thread keeps
 * neither a lock nor this library's class loader alive, and a hold costs no write barrier. The
 * table outlasts a pool's erasing of thread locals, as the holds do.
 */
final class ReadHolds {
  /** A cache line at each end, since the collector may put another thread's data next door. */
  private static final int MARGIN = 8;

  private static final int SIZE = MARGIN;
  private static final int PROBE = MARGIN + 1;
  private static final int HEADER = MARGIN + 2;

  private static final int KEY = 0;
  private static final int COUNT = 1;
  private static final int STRIPE = 2;
  private static final int EPOCH = 3;
  private static final int WIDTH = 4;

  private static final int FIRST_CAPACITY = 4;
  private static final int LARGEST_IDLE_CAPACITY = 64;

  /** Odd, so its multiples are distinct and not zero; their high bits are well scattered. */
  private static final long KEY_STEP = 0x9E3779B97F4A7C15L;

  private static final AtomicLong LAST_KEY = new AtomicLong();
  private static final LastingLocal<long[]> TABLES = new LastingLocal<>();

  private ReadHolds() {}

  /** Returns a key that nothing else has. */
  static long newKey() {
    return LAST_KEY.addAndGet(KEY_STEP);
  }

  /** Returns the current thread's table. */
  static long[] table() {
    long[] table = TABLES.get().get();
    return table != null ? table : install(newTable(FIRST_CAPACITY));
  }

  /** Returns the current thread's table, with room for one more entry. */
  static long[] tableWithRoom() {
    long[] table = table();
    return 2 * table[SIZE] < capacity(table) ? table : install(doubled(table));
  }

  /** Returns how many holds the current thread has under a key. */
  static int countOf(long key) {
    long[] table = table();
    return count(table, find(table, key));
  }

  /** Returns the key's entry, or else the empty one where it belongs, whose count is zero. */
  static int find(long[] table, long key) {
    int entry = wrap(table, (int) (key >>> 32));
    while (table[entry + KEY] != key && table[entry + KEY] != 0) {
      entry = next(table, entry);
    }
    return entry;
  }

  static int count(long[] table, int entry) {
    return (int) table[entry + COUNT];
  }

  /** Returns where in the {@link ReaderCounts} the holds are counted. */
  static int stripe(long[] table, int entry) {
    return (int) table[entry + STRIPE];
  }

  static void setStripe(long[] table, int entry, int stripe) {
    table[entry + STRIPE] = stripe;
  }

  /** Returns which of an {@link Rcu}'s epochs the thread reads. Locks have none. */
  static long epoch(long[] table, int entry) {
    return table[entry + EPOCH];
  }

  static void setEpoch(long[] table, int entry, long epoch) {
    table[entry + EPOCH] = epoch;
  }

  /** Records a first hold in an empty entry. */
  static void addFirst(long[] table, int entry, long key, int stripe) {
    table[entry + KEY] = key;
    table[entry + COUNT] = 1;
    table[entry + STRIPE] = stripe;
    table[SIZE]++;
  }

  /** Records a further hold. */
  static void addNested(long[] table, int entry) {
    if (table[entry + COUNT] == Integer.MAX_VALUE) {
      throw new Error("a thread cannot nest more than " + Integer.MAX_VALUE + " reads");
    }
    table[entry + COUNT]++;
  }

  /** Drops a hold, and returns whether it was the last. Then entries may have moved. */
  static boolean drop(long[] table, int entry) {
    if (--table[entry + COUNT] > 0) {
      return false;
    }
    table[entry + KEY] = 0;
    if (--table[SIZE] > 0) {
      closeGap(table, entry);
    } else if (capacity(table) > LARGEST_IDLE_CAPACITY) {
      TABLES.get().set(null);
    }
    return true;
  }

  /** Returns the random number by which the thread picks its stripes. */
  static int probe(long[] table) {
    return (int) table[PROBE];
  }

  static void changeProbe(long[] table) {
    table[PROBE] = ThreadLocalRandom.current().nextInt();
  }

  /** Files again the entries behind a new gap, which a search would no longer reach. */
  private static void closeGap(long[] table, int gap) {
    for (int entry = next(table, gap); table[entry + KEY] != 0; entry = next(table, entry)) {
      int home = find(table, table[entry + KEY]);
      if (home != entry) {
        System.arraycopy(table, entry, table, home, WIDTH);
        table[entry + KEY] = 0;
        table[entry + COUNT] = 0;
      }
    }
  }

  private static long[] doubled(long[] table) {
    long[] larger = newTable(2 * capacity(table));
    larger[SIZE] = table[SIZE];
    for (int entry = HEADER; entry < table.length - MARGIN; entry += WIDTH) {
      if (table[entry + KEY] != 0) {
        System.arraycopy(table, entry, larger, find(larger, table[entry + KEY]), WIDTH);
      }
    }
    return larger;
  }

  private static long[] newTable(int capacity) {
    long[] table = new long[HEADER + capacity * WIDTH + MARGIN];
    changeProbe(table);
    return table;
  }

  private static long[] install(long[] table) {
    TABLES.get().set(table);
    return table;
  }

  private static int capacity(long[] table) {
    return (table.length - HEADER - MARGIN) / WIDTH;
  }

  private static int next(long[] table, int entry) {
    return wrap(table, entry - HEADER + WIDTH);
  }

  /** Turns any offset into an entry. The capacity and the width are powers of two. */
  private static int wrap(long[] table, int offset) {
    return HEADER + (offset & (table.length - HEADER - MARGIN - WIDTH));
  }
}
