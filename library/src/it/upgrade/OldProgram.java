package example;

import dev.interlock.Hold;
import dev.interlock.barrier.Barrier;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.ring.KFifo;
import dev.interlock.semaphore.FifoSemaphore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/**
 * Is compiled against an earlier release, and passes numbers through each family of the new jar.
 */
public final class OldProgram {
  private static final int COUNT = 1_000;

  private final FifoSemaphore slots = FifoSemaphore.bounded(1);
  private final ReentrantSleepLock lock = new ReentrantSleepLock(true);
  private final KeyedLock<String> keys = new KeyedLock<>();
  private final PhaseFairReadWriteLock ledger = new PhaseFairReadWriteLock();
  private final KFifo<Integer> there = new KFifo<>(4);
  private final BoundedBuffer<Integer> back = new BoundedBuffer<>(COUNT);
  private final Barrier end = new Barrier(2);

  private OldProgram() {}

  /** Takes the earlier jar, to check that all their other members link too. */
  public static void main(String[] args) throws Exception {
    OldProgram program = new OldProgram();
    FutureTask<Integer> echo = new FutureTask<>(program::echo);
    Thread thread = new Thread(echo);
    thread.setDaemon(true);
    thread.start();
    for (int i = 1; i <= COUNT; i++) {
      program.there.put(i);
    }
    program.end.await(Duration.ofMinutes(1));
    echo.get(1, TimeUnit.MINUTES);
    int sum = program.back.stream().mapToInt(Integer::intValue).sum();
    if (sum != COUNT * (COUNT + 1) / 2) {
      throw new AssertionError("the sum is " + sum);
    }
    System.out.println("It ran, and all " + Linkage.check(Path.of(args[0])) + " members link.");
  }

  private int echo() throws Exception {
    for (int i = 0; i < COUNT; i++) {
      try (Hold slot = slots.hold();
          Hold held = lock.hold();
          Hold key = keys.hold("key");
          Hold writing = ledger.writeLock().hold()) {
        back.put(there.take());
      }
    }
    return end.await();
  }
}
