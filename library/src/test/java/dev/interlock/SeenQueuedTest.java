package dev.interlock;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/**
 * Once a query shows a waiter, the order counts it: a try that begins afterwards does not pass it.
 * The interpreter makes the window between the two wide.
 */
@SuppressWarnings({"LockNotBeforeTry", "MustBeClosedChecker"}) // Holds outlive the calls.
class SeenQueuedTest extends ConcurrentTest {
  @Test
  void noClassThatKeepsOrderPassesAWaiterThatItShows() throws Exception {
    ForkedJvm.run(List.of("-Xint"), SeenQueuedTest.class);
  }

  /** An acquire, which returns its release, or null if it was refused. */
  private interface Entry extends Callable<Hold> {}

  /**
   * The first entry keeps the second waiting, and the third must not pass the second.
   *
   * @param shares whether the third could join the first; if not, the first leaves before it tries
   */
  private record Scene(
      Object subject,
      Entry first,
      Entry second,
      BooleanSupplier showsWaiter,
      Entry third,
      boolean shares) {}

  public static void main(String[] arguments) throws Exception {
    ExecutorService holder = Executors.newSingleThreadExecutor();
    ExecutorService waiter = Executors.newSingleThreadExecutor();
    Set<String> passers = new TreeSet<>();
    try {
      for (Scene scene : scenes()) {
        for (int round = 0; round < 300; round++) {
          if (passes(scene, holder, waiter)) {
            passers.add(scene.subject.getClass().getSimpleName());
          }
        }
      }
    } finally {
      holder.shutdownNow();
      waiter.shutdownNow();
    }
    assertEquals(Set.of(), passers);
  }

  private static boolean passes(Scene scene, ExecutorService holder, ExecutorService waiter)
      throws Exception {
    Hold first = scene.shares ? holder.submit(scene.first).get() : scene.first.call();
    Semaphore mayLeave = new Semaphore(0);
    Future<?> second =
        waiter.submit(
            () -> {
              try (Hold hold = scene.second.call()) {
                mayLeave.acquire(); // So whatever gets in below has passed it.
                return null;
              }
            });
    for (int looks = 1; !scene.showsWaiter.getAsBoolean(); looks++) {
      if (looks % 1_000 == 0) {
        LockSupport.parkNanos(1); // The waiter may need this CPU.
      }
    }
    if (!scene.shares) {
      first.close();
    }
    Hold third = scene.third.call();
    if (third != null) {
      third.close();
    }
    if (scene.shares) {
      holder.submit(first::close).get();
    }
    mayLeave.release();
    second.get();
    return third != null;
  }

  private static List<Scene> scenes() {
    SleepLock sleep = new SleepLock(true);
    ReentrantSleepLock reentrant = new ReentrantSleepLock(true);
    MorrisMutex morris = new MorrisMutex();
    Monitor monitor = new Monitor(true);
    HoareMonitor hoare = new HoareMonitor(true);
    FifoSemaphore semaphore = new FifoSemaphore(2);
    KeyedSemaphore<String> hosts = new KeyedSemaphore<>(1);
    KeyedLock<String> keys = new KeyedLock<>(0);
    GroupLock<String> groups = new GroupLock<>();
    PhaseFairReadWriteLock phases = new PhaseFairReadWriteLock();
    WriterPriorityReadWriteLock writers = new WriterPriorityReadWriteLock();
    ReaderPriorityReadWriteLock readers = new ReaderPriorityReadWriteLock();
    SleepReadWriteLock fair = new SleepReadWriteLock(true);
    SleepReadWriteLock passing = new SleepReadWriteLock();
    return List.of(
        exclusive(sleep, sleep, sleep::hasQueuedThreads),
        exclusive(reentrant, reentrant, reentrant::hasQueuedThreads),
        exclusive(morris, morris, () -> morris.getQueueLength() > 0),
        exclusive(phases, phases.writeLock(), phases::hasQueuedThreads),
        exclusive(writers, writers.writeLock(), writers::hasQueuedThreads),
        exclusive(readers, readers.writeLock(), readers::hasQueuedThreads),
        exclusive(fair, fair.writeLock(), fair::hasQueuedThreads),
        shared(phases, phases.readLock(), phases.writeLock(), phases::hasQueuedThreads),
        shared(writers, writers.readLock(), writers.writeLock(), writers::hasQueuedThreads),
        shared(passing, passing.readLock(), passing.writeLock(), passing::hasQueuedThreads),
        shared(fair, fair.readLock(), fair.writeLock(), fair::hasQueuedThreads),
        shared(
            groups,
            groups.forGroup("in"),
            groups.forGroup("out"),
            () -> groups.getQueueLength() > 0),
        new Scene(
            monitor,
            monitor::hold,
            monitor::hold,
            monitor::hasQueuedThreads,
            () -> monitor.tryEnter() ? monitor::leave : null,
            false),
        new Scene(
            hoare,
            hoare::hold,
            hoare::hold,
            hoare::hasQueuedThreads,
            () -> hoare.tryEnter() ? hoare::leave : null,
            false),
        new Scene(
            semaphore,
            semaphore::hold,
            () -> semaphore.hold(2),
            semaphore::hasQueuedThreads,
            () -> semaphore.tryAcquire() ? semaphore::release : null,
            true),
        new Scene(
            hosts,
            () -> hosts.hold("a"),
            () -> hosts.hold("a"),
            () -> hosts.getQueueLength("a") > 0,
            () -> hosts.tryHold("a"),
            false),
        new Scene(
            keys,
            () -> keys.hold("a"),
            () -> keys.hold("a"),
            () -> keys.getQueueLength("a") > 0,
            () -> keys.tryHold("a"),
            false),
        new Scene(
            keys,
            () -> keys.hold("a"),
            () -> keys.holdAll(List.of("a", "b")),
            () -> keys.getQueueLength("a") > 0,
            () -> keys.tryHold("b"),
            true));
  }

  private static Scene exclusive(Object subject, HoldableLock lock, BooleanSupplier showsWaiter) {
    return new Scene(subject, lock::hold, lock::hold, showsWaiter, attempt(lock), false);
  }

  private static Scene shared(
      Object subject, HoldableLock shared, HoldableLock other, BooleanSupplier showsWaiter) {
    return new Scene(subject, shared::hold, other::hold, showsWaiter, attempt(shared), true);
  }

  private static Entry attempt(Lock lock) {
    return () -> lock.tryLock(0, SECONDS) ? lock::unlock : null;
  }
}
