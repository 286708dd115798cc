package dev.interlock.internal;

/** Spreads keys over several tables, so that threads with different keys seldom share a lock. */
public final class Stripes {
  private static final int FEWEST = 16;
  private static final int MOST = 64;
  private static final int FOR_EACH_CPU = 4;

  /** How many tables there are: a power of two. */
  public static final int COUNT = count();

  private static final int SHIFT = Integer.SIZE - Integer.numberOfTrailingZeros(COUNT);

  /** 2^32 over the golden ratio: a product's top bits depend on all bits of the hash code. */
  private static final int MIXER = 0x9E3779B9;

  private Stripes() {}

  private static int count() {
    int wanted = FOR_EACH_CPU * Runtime.getRuntime().availableProcessors();
    return Math.max(FEWEST, Math.min(Integer.highestOneBit(wanted), MOST));
  }

  /** Returns which table a hash code belongs in. */
  public static int indexOf(int hash) {
    return (hash * MIXER) >>> SHIFT;
  }

  /** Returns a label, and an estimate of how many keys are in the tables. */
  public static String describe(String label, KeyTable<?>[] tables) {
    long keys = 0;
    for (KeyTable<?> table : tables) {
      keys += table.size();
    }
    return label + "[" + keys + (keys == 1 ? " key" : " keys") + " in use]";
  }
}
