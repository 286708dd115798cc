package dev.interlock.bench.crowd;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/**
 * As a {@link QueueTurn}, but a consumer fetches a batch whenever it has used up its last. Each
 * entrant runs a {@link Copy} of this class.
 */
final class BatchTurn implements Turn {
  private static final int LIMIT = 16;

  private static final Object ORDINARY = new Object();
  private static final Object LAST = new Object();

  private final Buffers.Put put;
  private final Buffers.Drain drain;
  private final boolean alone;
  private final boolean[] tookLast;
  private final List<Queue<Object>> batches = new ArrayList<>();
  private int loneTurns;

  BatchTurn(Buffers.BatchEnds ends, Setting setting) {
    put = ends.put();
    drain = ends.drain();
    alone = setting.threads() == 1;
    tookLast = new boolean[setting.threads()];
    while (batches.size() < setting.threads()) {
      batches.add(new ArrayDeque<>(LIMIT));
    }
  }

  @Override
  public long takeTurn(int member) throws InterruptedException {
    if (produces(alone ? loneTurns++ : member)) {
      put.put(ORDINARY);
    } else {
      Queue<Object> batch = batches.get(member);
      while (batch.isEmpty()) {
        drain.drainTo(batch, LIMIT);
      }
      if (batch.remove() == LAST) {
        tookLast[member] = true;
      }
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
      return;
    }
    while (!tookLast[member]) {
      takeTurn(member);
    }
    for (Object left : batches.get(member)) {
      if (left == LAST) {
        put.put(LAST); // It is another consumer's.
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
