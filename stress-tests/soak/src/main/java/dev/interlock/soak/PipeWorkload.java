package dev.interlock.soak;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Half the workers produce and half consume. Each item must come out once, and in its order. */
final class PipeWorkload implements Workload {
  private final Pipe pipe;
  private final int pairs;
  private final long[] sent;
  private final long[][] lastSeen;

  /** For each worker, the checksum of what it put, or minus that of what it took. */
  private final long[] balance;

  PipeWorkload(int pairs, Pipe pipe) {
    this.pipe = pipe;
    this.pairs = pairs;
    this.sent = new long[pairs];
    this.lastSeen = new long[pairs][pairs];
    this.balance = new long[2 * pairs];
  }

  @Override
  public int workers() {
    return 2 * pairs;
  }

  @Override
  public boolean step(Worker worker) throws Exception {
    return worker.id < pairs ? produce(worker) : consume(worker);
  }

  private boolean produce(Worker worker) throws Exception {
    long item = (sent[worker.id] + 1) * pairs + worker.id;
    if (!pipe.put(worker, item)) {
      return false;
    }
    sent[worker.id]++;
    balance[worker.id] += scramble(item);
    return true;
  }

  private boolean consume(Worker worker) throws Exception {
    Long item = pipe.take(worker);
    if (item == null) {
      return false;
    }
    long[] last = lastSeen[worker.id - pairs];
    int producer = Math.floorMod(item, pairs);
    Fault.check(item > last[producer], "order: an item came out twice or after a later one");
    last[producer] = item;
    balance[worker.id] -= scramble(item);
    return true;
  }

  /** Keeps two errors from cancelling out in a sum. */
  private static long scramble(long item) {
    return new SplittableRandom(item).nextLong();
  }

  @Override
  public void audit() {
    Fault.check(
        Arrays.stream(balance).sum() == 0, "conservation: what came out is not what went in");
  }
}
