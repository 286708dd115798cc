package dev.interlock.soak;

import dev.interlock.monitor.BoundedBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A buffer whose capacity keeps changing, and whose timed consumers drain it. */
record ResizingPipe(BoundedBuffer<Long> buffer) implements Pipe {
  private static final int LARGEST = 4;

  @Override
  public boolean put(Worker worker, long item) throws Exception {
    maybeResize(worker);
    return worker.await(
        () -> buffer.putUninterruptibly(item),
        () -> buffer.put(item),
        () -> buffer.offer(item),
        timeout -> buffer.offer(item, timeout));
  }

  @Override
  public @Nullable Long take(Worker worker) throws Exception {
    maybeResize(worker);
    return worker.fetch(buffer::takeUninterruptibly, buffer::take, buffer::poll, this::drainOne);
  }

  private @Nullable Long drainOne(Duration timeout) throws InterruptedException {
    Queue<Long> batch = new ArrayDeque<>();
    int moved = buffer.drainTo(batch, 1, timeout);
    Fault.check(moved == batch.size() && moved <= 1, "a drain miscounted or passed its limit");
    return batch.poll();
  }

  private void maybeResize(Worker worker) {
    if (worker.oneIn(4)) {
      buffer.resize(1 + worker.below(LARGEST));
      int room = buffer.remainingCapacity();
      Fault.check(room >= 0 && room <= LARGEST, "the remaining capacity is out of range");
      Fault.check(buffer.size() <= LARGEST, "more went in than ever fitted");
    }
  }
}
