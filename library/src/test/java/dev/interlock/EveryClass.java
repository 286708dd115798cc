package dev.interlock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.diagnostics.CheckedMode;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.ring.ByteKFifo;
import dev.interlock.ring.KFifo;
import dev.interlock.ring.RecordKFifo;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.Action;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * An application that makes a thread wait in every synchronizer. It needs only the library and the
 * JDK, and no permission, so it runs in any class loader and under a security manager.
 */
// Threads take in one task and give back in a later one, and each wait has one known signal.
@SuppressWarnings({"LockNotBeforeTry", "MustBeClosedChecker", "WaitNotInLoop"})
public final class EveryClass {
  private static final long LIMIT_SECONDS = 30;

  private EveryClass() {}

  /** Waits, gives back whatever it got, and returns whether the wait succeeded. */
  interface Wait {
    boolean upTo(long millis) throws Exception;
  }

  /** After {@code block}, another thread has to wait until {@code end}. */
  record Use(Object subject, Action block, Wait await, Action end) {}

  /** Runs every use on two pools of one thread each, and says how it went. */
  public static String run(ExecutorService blocker, ExecutorService waiter) throws Exception {
    Thread waiting = waiter.submit(Thread::currentThread).get();
    for (Use use : uses()) {
      runOn(blocker, use.block());
      if (use.subject() instanceof SpinLock || use.subject() instanceof PetersonLock) {
        // A spinner has no state to show, but one that timed out has spun.
        check(!waiter.submit(() -> use.await().upTo(2)).get(), use, "did not wait");
        runOn(blocker, use.end());
        continue;
      }
      Future<Boolean> wait = waiter.submit(() -> use.await().upTo(SECONDS.toMillis(LIMIT_SECONDS)));
      while (!isAsleepInTheLibrary(waiting)) {
        if (wait.isDone()) {
          throw new AssertionError(use.subject() + " did not wait, and said " + wait.get());
        }
        LockSupport.parkNanos(100_000);
      }
      runOn(blocker, use.end());
      check(wait.get(LIMIT_SECONDS, SECONDS), use, "timed out");
    }
    return "used every class, checked " + CheckedMode.isEnabled();
  }

  private static boolean isAsleepInTheLibrary(Thread thread) {
    Object blocker = LockSupport.getBlocker(thread);
    return blocker != null && blocker.getClass().getName().startsWith("dev.interlock.");
  }

  static List<Use> uses() {
    List<Use> uses = new ArrayList<>();
    addLocks(uses);
    addReadersAndWriters(uses);
    addMonitors(uses);
    addQueues(uses);
    addMeetings(uses);
    return uses;
  }

  private static void addLocks(List<Use> uses) {
    for (Lock lock :
        List.of(new SleepLock(), new ReentrantSleepLock(), new MorrisMutex(), new SpinLock())) {
      uses.add(locks(lock, lock, lock));
    }
    var peterson = new PetersonLock();
    uses.add(locks(peterson, peterson.left(), peterson.right()));
    var groups = new GroupLock<String>();
    uses.add(locks(groups, groups.forGroup("red"), groups.forGroup("blue")));
    var keys = new KeyedLock<String>();
    uses.add(
        holding(
            keys,
            () -> keys.holdAll(List.of("x", "y")),
            millis -> close(keys.tryHold("x", millis, MILLISECONDS))));
    var permits = new FifoSemaphore(0);
    uses.add(
        new Use(
            permits,
            () -> {},
            millis -> permits.tryAcquire(millis, MILLISECONDS),
            permits::release));
    var hosts = new KeyedSemaphore<String>(1);
    uses.add(
        holding(
            hosts,
            () -> hosts.hold("x"),
            millis -> close(hosts.tryHold("x", millis, MILLISECONDS))));
    var room = new FifoSemaphore(1);
    var lightswitch = Lightswitch.over(room);
    uses.add(holding(lightswitch, room::hold, passing(lightswitch)));
  }

  private static void addReadersAndWriters(List<Use> uses) {
    for (ReadWriteLock lock :
        List.of(
            new SleepReadWriteLock(),
            new SleepReadWriteLock(true),
            new PhaseFairReadWriteLock(),
            new ReaderPriorityReadWriteLock(),
            new WriterPriorityReadWriteLock())) {
      uses.add(locks(lock, lock.readLock(), lock.writeLock()));
      uses.add(locks(lock, lock.writeLock(), lock.readLock()));
    }
    var upgradable = new SleepReadWriteLock();
    uses.add(locks(upgradable, upgradable.upgradableLock(), upgradable.upgradableLock()));
    var keys = new KeyedReadWriteLock<String>();
    uses.add(locks(keys, keys.forKey("x").readLock(), keys.forKey("x").writeLock()));
    var seqLock = new SeqLock();
    uses.add(
        holding(
            seqLock,
            seqLock.writeLock()::hold,
            millis -> seqLock.tryRead(() -> 1, millis, MILLISECONDS).isPresent()));
    var rcu = new Rcu<>("first", old -> {});
    uses.add(
        holding(
            rcu,
            rcu::enter,
            millis -> {
              rcu.publish("second");
              return rcu.trySynchronize(millis, MILLISECONDS);
            }));
  }

  private static void addMonitors(List<Use> uses) {
    var monitor = new Monitor();
    uses.add(
        holding(
            monitor,
            monitor::hold,
            millis ->
                monitor.enterWhen(() -> true, millis, MILLISECONDS) && close(monitor::leave)));
    var hoare = new HoareMonitor();
    uses.add(
        holding(
            hoare,
            hoare::hold,
            millis -> hoare.enter(millis, MILLISECONDS) && close(hoare::leave)));
    var owner = new ReentrantSleepLock();
    Condition condition = owner.newCondition();
    uses.add(
        sleeping(owner, owner, millis -> condition.await(millis, MILLISECONDS), condition::signal));
    var channels = new WaitChannels<String>();
    for (Lock lock : List.of(new ReentrantLock(), new ReentrantSleepLock())) {
      uses.add(
          sleeping(
              channels,
              lock,
              millis -> channels.sleep("key", lock, millis, MILLISECONDS),
              () -> channels.wakeup("key")));
    }
  }

  private static void addQueues(List<Use> uses) {
    for (BlockingQueue<String> queue :
        List.<BlockingQueue<String>>of(
            new BoundedBuffer<>(2), new KFifo<>(2), KFifo.manyToMany(2))) {
      uses.add(
          new Use(
              queue,
              () -> {},
              millis -> queue.poll(millis, MILLISECONDS) != null,
              () -> queue.put("element")));
    }
    var records = new RecordKFifo(64);
    uses.add(
        new Use(
            records,
            () -> {},
            millis -> records.poll(millis, MILLISECONDS) != null,
            () -> records.put(new byte[1])));
    var bytes = new ByteKFifo(8);
    uses.add(
        new Use(
            bytes,
            () -> {},
            millis -> bytes.inputStream().read() == 7,
            () -> bytes.outputStream().write(7)));
  }

  private static void addMeetings(List<Use> uses) {
    var barrier = new Barrier(2);
    uses.add(
        new Use(
            barrier, () -> {}, millis -> barrier.await(millis, MILLISECONDS) >= 0, barrier::await));
    Rendezvous<String, String> rendezvous = Rendezvous.recipe(Map.of("partner", 2)).build();
    uses.add(
        new Use(
            rendezvous,
            () -> {},
            millis -> close(rendezvous.tryMeet("partner", "one", Duration.ofMillis(millis))),
            () -> rendezvous.meet("partner", "other").close()));
  }

  private static Use locks(Object subject, Lock held, Lock wanted) {
    return new Use(subject, held::lock, passing(wanted), held::unlock);
  }

  private static Wait passing(Lock lock) {
    return millis -> lock.tryLock(millis, MILLISECONDS) && close(lock::unlock);
  }

  private static Use holding(Object subject, Callable<Hold> take, Wait wait) {
    AtomicReference<Hold> hold = new AtomicReference<>();
    return new Use(subject, () -> hold.set(take.call()), wait, () -> hold.get().close());
  }

  private static Use sleeping(Object subject, Lock lock, Wait sleep, Action wake) {
    return new Use(
        subject,
        () -> {},
        millis -> {
          lock.lock();
          return sleep.upTo(millis) && close(lock::unlock);
        },
        () -> {
          lock.lock();
          wake.run();
          lock.unlock();
        });
  }

  private static boolean close(Hold hold) {
    if (hold != null) {
      hold.close();
    }
    return hold != null;
  }

  private static void runOn(ExecutorService pool, Action action) throws Exception {
    pool.submit(
            () -> {
              action.run();
              return null;
            })
        .get(LIMIT_SECONDS, SECONDS);
  }

  private static void check(boolean condition, Use use, String problem) {
    if (!condition) {
      throw new AssertionError(use.subject() + " " + problem);
    }
  }
}
