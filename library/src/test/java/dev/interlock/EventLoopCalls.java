package dev.interlock;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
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
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;

/**
 * The calls of one synchronizer that should not wait, and what its other users do meanwhile.
 *
 * @param subject the simple name of its class
 * @param onLoop releases, untimed tries and queries
 * @param rival what several other threads repeat; it ends without the loop's help
 * @param isIdle whether nothing is held or lost, once all have stopped
 */
@SuppressWarnings({
  "LockNotBeforeTry",
  "WaitNotInLoop"
}) // A throw fails the test; nothing is awaited.
record EventLoopCalls(
    String subject, Callable<?> onLoop, Callable<?> rival, Callable<Boolean> isIdle) {
  private static final Duration MOMENT = Duration.ofNanos(20_000);

  static List<EventLoopCalls> all() {
    List<EventLoopCalls> all = new ArrayList<>();
    for (boolean fair : List.of(false, true)) {
      all.add(lockWithCondition(new SleepLock(fair)));
      all.add(lockWithCondition(new ReentrantSleepLock(fair)));
      all.add(readWrite(new SleepReadWriteLock(fair)));
      all.add(upgrades(new SleepReadWriteLock(fair)));
      all.add(monitor(new Monitor(fair)));
      all.add(hoareMonitor(new HoareMonitor(fair)));
    }
    PetersonLock peterson = new PetersonLock();
    Lightswitch lightswitch = Lightswitch.over(new FifoSemaphore(1));
    GroupLock<String> groups = new GroupLock<>();
    all.addAll(
        List.of(
            lockWithCondition(new MorrisMutex()),
            lockWithCondition(new SpinLock()),
            lock(peterson, peterson.left(), peterson.right()),
            lock(lightswitch, lightswitch, lightswitch),
            lock(groups, groups.forGroup("loop"), groups.forGroup("rivals")),
            readWrite(new PhaseFairReadWriteLock()),
            readWrite(new ReaderPriorityReadWriteLock()),
            readWrite(new WriterPriorityReadWriteLock()),
            semaphore(),
            keys(),
            keyedReadWrite(),
            keyedSemaphore(),
            channels(),
            barrier(),
            rendezvous(),
            rcu(),
            seqLock()));
    all.addAll(rings());
    return all;
  }

  /** For a caller in another class loader. */
  static Map<String, Callable<?>> semaphoreInJdkTypes() {
    EventLoopCalls calls = semaphore();
    return Map.of("onLoop", calls.onLoop, "rival", calls.rival, "isIdle", calls.isIdle);
  }

  private static EventLoopCalls of(
      Object subject, Action onLoop, Action rival, Callable<Boolean> isIdle) {
    return new EventLoopCalls(
        subject.getClass().getSimpleName(),
        () -> {
          onLoop.run();
          return subject.toString();
        },
        () -> {
          rival.run();
          return null;
        },
        isIdle);
  }

  private static boolean tryOnce(Lock lock) {
    boolean taken = lock.tryLock();
    if (taken) {
      lock.unlock();
    }
    return taken;
  }

  private static void visit(Lock lock) throws InterruptedException {
    if (lock.tryLock(20, MICROSECONDS)) {
      lock.unlock();
    }
  }

  private static void close(Hold hold) {
    if (hold != null) {
      hold.close();
    }
  }

  /** Lets only one rival at a time use what only one thread may. */
  private static Action oneAtATime(Action action) {
    Object turn = new Object();
    return () -> {
      synchronized (turn) {
        action.run();
      }
    };
  }

  private static EventLoopCalls lock(Object subject, Lock ours, Lock theirs) {
    Action rival = () -> visit(theirs);
    return of(
        subject,
        () -> tryOnce(ours),
        subject instanceof PetersonLock ? oneAtATime(rival) : rival,
        () -> tryOnce(ours) && tryOnce(theirs));
  }

  private static EventLoopCalls lockWithCondition(Lock lock) {
    Condition condition = lock.newCondition();
    return of(
        lock,
        () -> {
          if (lock.tryLock()) {
            condition.signalAll();
            lock.unlock();
          }
        },
        () -> {
          visit(lock);
          lock.lock();
          condition.awaitNanos(MOMENT.toNanos());
          lock.unlock();
        },
        () -> tryOnce(lock));
  }

  private static EventLoopCalls readWrite(ReadWriteLock lock) {
    return of(
        lock,
        () -> {
          tryOnce(lock.readLock());
          tryOnce(lock.writeLock());
        },
        () -> {
          visit(lock.readLock());
          visit(lock.writeLock());
        },
        () -> tryOnce(lock.writeLock()));
  }

  private static EventLoopCalls upgrades(SleepReadWriteLock lock) {
    return of(
        lock,
        () -> {
          if (lock.upgradableLock().tryLock()) {
            tryOnce(lock.writeLock());
            lock.upgradableLock().unlock();
          }
        },
        () -> {
          visit(lock.upgradableLock());
          visit(lock.readLock());
        },
        () -> tryOnce(lock.readLock()));
  }

  private static EventLoopCalls monitor(Monitor monitor) {
    int[] moves = {0};
    return of(
        monitor,
        () -> {
          if (monitor.tryEnterIf(() -> true)) {
            moves[0]++;
            monitor.leave();
          }
        },
        () -> {
          if (monitor.enterWhen(() -> moves[0] % 3 != 0, MOMENT)) {
            moves[0]++;
            monitor.leave();
          }
        },
        () -> !monitor.isOccupied());
  }

  private static EventLoopCalls hoareMonitor(HoareMonitor monitor) {
    HoareMonitor.Condition condition = monitor.newCondition();
    return of(
        monitor,
        () -> {
          if (monitor.tryEnter()) {
            condition.signalAndLeave();
          }
        },
        () -> {
          monitor.enter();
          condition.await(MOMENT);
          monitor.leave();
        },
        () -> !monitor.isOccupied());
  }

  private static EventLoopCalls semaphore() {
    FifoSemaphore semaphore = new FifoSemaphore(2);
    return of(
        semaphore,
        () -> {
          if (semaphore.tryAcquire()) {
            semaphore.release();
          }
          semaphore.release(semaphore.drainPermits());
          semaphore.getQueuedThreads();
          var future = semaphore.holdAsync();
          if (!future.cancel(false)) {
            future.join().close();
          }
        },
        () -> {
          if (semaphore.tryAcquire(MOMENT)) {
            semaphore.release();
          }
        },
        () -> semaphore.availablePermits() == 2);
  }

  @SuppressWarnings("MustBeClosedChecker") // A try that fails returns no hold.
  private static EventLoopCalls keys() {
    KeyedLock<Integer> lock = new KeyedLock<>();
    return of(
        lock,
        () -> {
          close(lock.tryHold(1));
          close(lock.tryHoldAll(List.of(2, 3)));
          lock.getQueueLength(1);
        },
        () -> close(lock.tryHoldAll(List.of(1, 2), MOMENT)),
        () -> !lock.isLocked(1) && !lock.isLocked(2) && !lock.isLocked(3));
  }

  private static EventLoopCalls keyedReadWrite() {
    KeyedReadWriteLock<Integer> lock = new KeyedReadWriteLock<>();
    EventLoopCalls calls = readWrite(lock.forKey(1));
    return of(lock, calls.onLoop::call, calls.rival::call, calls.isIdle);
  }

  @SuppressWarnings("MustBeClosedChecker") // A try that fails returns no hold.
  private static EventLoopCalls keyedSemaphore() {
    KeyedSemaphore<Integer> semaphore = new KeyedSemaphore<>(1);
    return of(
        semaphore,
        () -> {
          close(semaphore.tryHold(1));
          var future = semaphore.holdAsync(1);
          close(future.cancel(false) ? null : future.getNow(null));
          semaphore.getQueueLength(1);
        },
        () -> close(semaphore.tryHold(1, MOMENT)),
        () -> semaphore.toString().endsWith("[0 keys in use]"));
  }

  private static EventLoopCalls channels() {
    WaitChannels<String> channels = new WaitChannels<>();
    SleepLock lock = new SleepLock();
    return of(
        channels,
        () -> {
          channels.wakeupOne("key");
          channels.getWaitQueueLength("key");
          channels.wakeup("key");
        },
        () -> {
          lock.lock();
          channels.sleep("key", lock, MOMENT);
          lock.unlock();
        },
        () -> !channels.hasWaiters("key"));
  }

  private static EventLoopCalls barrier() {
    Barrier barrier = new Barrier(3);
    return of(
        barrier,
        () -> {
          try {
            Barrier.Arrival arrival = barrier.arrive();
            if (!arrival.tryAwait()) {
              barrier.reset();
              arrival.tryAwait();
            }
          } catch (BrokenBarrierException e) {
            barrier.reset();
          }
        },
        () -> {
          try {
            barrier.await(MOMENT);
          } catch (BrokenBarrierException | TimeoutException e) {
            barrier.reset();
          }
        },
        () -> {
          barrier.reset();
          return barrier.getNumberWaiting() == 0 && !barrier.isBroken();
        });
  }

  @SuppressWarnings("MustBeClosedChecker") // A try that fails returns no group.
  private static EventLoopCalls rendezvous() {
    Rendezvous<String, Integer> pairs =
        Rendezvous.recipe(Map.of("any", 2)).oneGroupAtATime().build();
    return of(
        pairs,
        () -> close(pairs.tryMeet("any", pairs.getQueueLength("any"))),
        () -> close(pairs.tryMeet("any", 0, MOMENT)),
        () -> pairs.getQueueLength("any") == 0);
  }

  private static EventLoopCalls rcu() {
    Rcu<Integer> rcu = new Rcu<>(0, retired -> {});
    return of(
        rcu,
        () -> {
          rcu.read(value -> value);
          try (Rcu.Pin<Integer> pin = rcu.pin()) {
            rcu.tryUpdate(value -> value + 1);
          }
          rcu.trySynchronize();
        },
        () -> {
          rcu.update(value -> value + 1);
          rcu.trySynchronize(MOMENT);
          rcu.read(value -> value);
        },
        rcu::trySynchronize);
  }

  private static EventLoopCalls seqLock() {
    SeqLock lock = new SeqLock();
    return of(
        lock,
        () -> {
          lock.tryRead(() -> 1);
          tryOnce(lock.writeLock());
        },
        () -> lock.write(() -> {}),
        () -> tryOnce(lock.writeLock()));
  }

  /** The loop produces for one ring, and consumes from another. */
  private static List<EventLoopCalls> rings() {
    KFifo<Integer> out = new KFifo<>(2);
    KFifo<Integer> in = new KFifo<>(2);
    RecordKFifo records = new RecordKFifo(64);
    ByteKFifo bytes = new ByteKFifo(4);
    byte[] one = {1};
    return List.of(
        of(
            out,
            () -> {
              out.offer(1);
              in.poll();
            },
            oneAtATime(
                () -> {
                  out.poll(MOMENT);
                  in.offer(1, MOMENT);
                }),
            () -> {
              out.clear();
              return out.offer(7) && out.remove() == 7;
            }),
        of(
            records,
            () -> records.offer(one),
            oneAtATime(() -> records.poll(MOMENT)),
            () -> {
              records.clear();
              return records.offer(one) && records.nextLength() == 1;
            }),
        of(
            bytes,
            () -> bytes.offer(one, 0, 1),
            oneAtATime(() -> bytes.poll(new byte[1], 0, 1)),
            () -> {
              bytes.clear();
              return bytes.offer(new byte[4], 0, 4) == 4;
            }));
  }
}
