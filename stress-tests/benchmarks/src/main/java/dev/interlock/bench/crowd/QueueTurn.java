package dev.interlock.bench.crowd;

/**
 * A put by an even member, or a take by an odd one. A lone thread does both by turns. Each entrant
 * runs a {@link Copy} of this class.
 *
 * <p>Each producer ends with a last element, and each consumer goes on until it has taken one, so
 * nobody is left waiting.
 */
final class QueueTurn implements Turn {
  private static final Object ORDINARY = new Object();
  private static final Object LAST = new Object();

  private final Buffers.Put put;
  private final Buffers.Take take;
  private final boolean alone;
  private final boolean[] tookLast;
  private int loneTurns;

  QueueTurn(Buffers.Ends ends, Setting setting) {
    put = ends.put();
    take = ends.take();
    alone = setting.threads() == 1;
    tookLast = new boolean[setting.threads()];
  }

  @Override
  public long takeTurn(int member) throws InterruptedException {
    if (produces(alone ? loneTurns++ : member)) {
      put.put(ORDINARY);
    } else if (take.take() == LAST) {
      tookLast[member] = true;
    }
    return System.nanoTime();
  }

  @Override
  public void retire(int member) throws InterruptedException {
    if (alone) {
      return;
    }
    if (produces(member)) {
      put.put(LAST);
    } else {
      while (!tookLast[member]) {
        takeTurn(member);
      }
    }
  }

  @Override
  public int turnsPerOperation() {
    return 2;
  }

  private static boolean produces(int number) {
    return number % 2 == 0;
  }
}
