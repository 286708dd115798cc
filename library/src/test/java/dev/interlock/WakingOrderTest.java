package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.Action;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Threads;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Whatever lets many threads go on at once wakes the oldest first. Virtual threads on one carrier
 * show that, because they run in the order of their waking.
 */
@Timeout(120)
@SuppressWarnings({"LockNotBeforeTry", "MustBeClosedChecker"}) // The crowd never lets go.
class WakingOrderTest {
  private static final int CROWD = 200;

  @Test
  void aCrowdIsWokenOldestFirst() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need JDK 21");
    ForkedJvm.run(
        List.of(
            "-Djdk.virtualThreadScheduler.parallelism=1",
            "-Djdk.virtualThreadScheduler.maxPoolSize=1"),
        WakingOrderTest.class);
  }

  public static void main(String[] arguments) throws Exception {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    check(semaphore, semaphore::acquire, () -> semaphore.release(CROWD));

    FifoSemaphore room = new FifoSemaphore(0);
    Lightswitch lightswitch = Lightswitch.over(room);
    check(lightswitch, lightswitch::lock, room::release);

    Barrier barrier = new Barrier(CROWD + 1);
    check(barrier, barrier::await, barrier::arrive);

    Rendezvous<String, Integer> all = Rendezvous.recipe(Map.of("any", CROWD + 1)).build();
    check(all, () -> all.meet("any", 0), () -> all.meet("any", 0));

    GroupLock<String> groups = new GroupLock<>();
    check(groups, () -> groups.hold("crowd"), groups.hold("first")::close);

    Rcu<Integer> rcu = new Rcu<>(0, retired -> {});
    check(rcu, rcu::synchronize, rcu.enter()::close);

    WaitChannels<String> channels = new WaitChannels<>();
    Action sleep =
        () -> {
          Lock own = new SleepLock();
          own.lock();
          channels.sleep("key", own);
        };
    check(channels, sleep, () -> channels.wakeup("key"));

    for (ReadWriteLock lock :
        List.<ReadWriteLock>of(
            new PhaseFairReadWriteLock(),
            new ReaderPriorityReadWriteLock(),
            new WriterPriorityReadWriteLock(),
            new SleepReadWriteLock(true))) {
      lock.writeLock().lock();
      check(lock, lock.readLock()::lock, lock.writeLock()::unlock);
    }
  }

  private static void check(Object subject, Action wait, Action freeAll) throws Exception {
    List<Integer> woken = new CopyOnWriteArrayList<>();
    for (int i = 0; i < CROWD; i++) {
      int place = i;
      Thread thread =
          Threads.virtual()
              .newThread(
                  () -> {
                    try {
                      wait.run();
                      woken.add(place);
                    } catch (Exception e) {
                      throw new IllegalStateException(e);
                    }
                  });
      thread.start();
      eventually(() -> thread.getState() == Thread.State.WAITING);
    }
    freeAll.run();
    eventually(() -> woken.size() == CROWD);
    assertEquals(IntStream.range(0, CROWD).boxed().toList(), woken, subject::toString);
  }
}
