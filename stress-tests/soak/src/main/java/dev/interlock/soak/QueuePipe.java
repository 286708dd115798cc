package dev.interlock.soak;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.ArrayDeque;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A blocking queue, with the uninterruptible forms that the JDK's interface lacks. */
record QueuePipe(
    BlockingQueue<Long> queue,
    int capacity,
    Consumer<Long> putUninterruptibly,
    Worker.Call<Long> takeUninterruptibly)
    implements Pipe {
  @Override
  public boolean put(Worker worker, long item) throws Exception {
    return worker.await(
        () -> putUninterruptibly.accept(item),
        () -> queue.put(item),
        () -> queue.offer(item),
        timeout -> queue.offer(item, timeout.toNanos(), NANOSECONDS));
  }

  @Override
  public @Nullable Long take(Worker worker) throws Exception {
    if (worker.oneIn(8)) {
      int size = queue.size();
      Fault.check(size >= 0 && size <= capacity, "the size is out of range");
    }
    return worker.fetch(
        takeUninterruptibly,
        queue::take,
        () -> worker.oneIn(2) ? queue.poll() : drainOne(),
        timeout -> queue.poll(timeout.toNanos(), NANOSECONDS));
  }

  private @Nullable Long drainOne() {
    ArrayDeque<Long> target = new FragileTarget();
    queue.drainTo(target, 1);
    return target.poll();
  }

  private static final class FragileTarget extends ArrayDeque<Long> {
    private static final long serialVersionUID = 1;

    @Override
    public boolean add(Long item) {
      Worker.maybeThrow();
      return super.add(item);
    }
  }
}
