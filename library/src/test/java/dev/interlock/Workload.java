package dev.interlock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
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
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What {@link #THREADS} threads do with one synchronizer: they wait, try, time out and query, and
 * sometimes sleep while they hold it. All can finish if each makes the same number of rounds.
 */
@SuppressWarnings("MustBeClosedChecker") // Some holds are closed at once.
record Workload(Class<?> type, int rounds, Round round) {
  static final int THREADS = 100;

  private static final int USUAL_ROUNDS = 100;
  private static final long BRIEF_NANOS = 20_000;
  private static final Duration BRIEF = Duration.ofNanos(BRIEF_NANOS);

  interface Round {
    void run(int thread, Random random) throws Exception;
  }

  private Workload(Class<?> type, Round round) {
    this(type, USUAL_ROUNDS, round);
  }

  static List<Workload> all(Waiting waiting) {
    List<Workload> all = new ArrayList<>();
    for (boolean fair : List.of(false, true)) {
      all.add(withCondition(new SleepLock(fair, waiting)));
      all.add(withCondition(new ReentrantSleepLock(fair, waiting)));
      all.add(readWrite(new SleepReadWriteLock(fair, waiting)));
      all.add(upgrades(new SleepReadWriteLock(fair, waiting)));
      all.add(monitor(new Monitor(fair, waiting)));
      all.add(hoareMonitor(new HoareMonitor(fair, waiting)));
      all.add(queue(new BoundedBuffer<>(4, fair, waiting)));
    }
    all.addAll(
        List.of(
            withCondition(new MorrisMutex(waiting)),
            withCondition(new SpinLock()),
            peterson(),
            readWrite(new PhaseFairReadWriteLock(waiting)),
            readWrite(new ReaderPriorityReadWriteLock(waiting)),
            readWrite(new WriterPriorityReadWriteLock(waiting)),
            seqLock(new SeqLock(waiting)),
            rcu(new Rcu<>(0, value -> {}, waiting)),
            semaphore(waiting),
            lightswitch(waiting),
            transfers(new KeyedLock<>(waiting)),
            hotKeys(new KeyedLock<>(1, waiting)),
            keyedReadWrite(new KeyedReadWriteLock<>(waiting)),
            keyedSemaphore(new KeyedSemaphore<>(2, waiting)),
            groups(new GroupLock<>(3, waiting)),
            channels(new WaitChannels<>(waiting)),
            barrier(new Barrier(THREADS, () -> {}, waiting)),
            rendezvous(waiting),
            queue(KFifo.manyToMany(4, waiting)),
            records(RecordKFifo.manyToMany(32, waiting)),
            bytes(ByteKFifo.manyToMany(4, waiting)),
            pairs(KFifo.class, () -> new KFifo<>(2, waiting), ring -> ring.put(1), KFifo::take),
            pairs(
                RecordKFifo.class,
                () -> new RecordKFifo(16, waiting),
                ring -> ring.put(new byte[3]),
                RecordKFifo::take),
            pairs(
                ByteKFifo.class,
                () -> new ByteKFifo(2, waiting),
                ring -> ring.outputStream().write(1),
                ring -> ring.inputStream().read())));
    return all;
  }

  /** Now and then it leaves the carrier, so that others find the synchronizer taken. */
  private static void stay(Object synchronizer, Random random) {
    if (random.nextInt(32) == 0) {
      LockSupport.parkNanos(synchronizer.toString(), 1);
    }
  }

  private static void visit(Lock lock, Random random, Action inside) throws Exception {
    boolean held = true;
    switch (random.nextInt(4)) {
      case 0 -> held = lock.tryLock();
      case 1 -> held = lock.tryLock(BRIEF_NANOS, NANOSECONDS);
      case 2 -> lock.lockInterruptibly();
      default -> lock.lock();
    }
    if (held) {
      try {
        stay(lock, random);
        inside.run();
      } finally {
        lock.unlock();
      }
    }
  }

  private static void visit(Lock lock, Random random) throws Exception {
    visit(lock, random, () -> {});
  }

  @SuppressWarnings("WaitNotInLoop") // It waits for nothing in particular.
  private static void awaitOrSignal(Condition condition, Random random) throws Exception {
    switch (random.nextInt(8)) {
      case 0 -> condition.awaitNanos(BRIEF_NANOS);
      case 1 -> condition.signalAll();
      default -> condition.signal();
    }
  }

  private static Workload withCondition(Lock lock) {
    Condition condition = lock.newCondition();
    return new Workload(
        lock.getClass(),
        (thread, random) -> visit(lock, random, () -> awaitOrSignal(condition, random)));
  }

  private static Workload peterson() {
    List<PetersonLock> locks = Stream.generate(PetersonLock::new).limit(THREADS / 2).toList();
    return new Workload(
        PetersonLock.class,
        (thread, random) -> {
          PetersonLock lock = locks.get(thread / 2);
          visit(thread % 2 == 0 ? lock.left() : lock.right(), random);
        });
  }

  private static Workload readWrite(ReadWriteLock lock) {
    Condition condition = lock.writeLock().newCondition();
    return new Workload(
        lock.getClass(),
        (thread, random) -> {
          switch (random.nextInt(8)) {
            case 0 -> visit(lock.writeLock(), random, () -> awaitOrSignal(condition, random));
            case 1 -> visit(lock.writeLock(), random, () -> visit(lock.readLock(), random));
            case 2 -> visit(lock.readLock(), random, () -> visit(lock.readLock(), random));
            default -> visit(lock.readLock(), random);
          }
        });
  }

  private static Workload upgrades(SleepReadWriteLock lock) {
    return new Workload(
        SleepReadWriteLock.class,
        (thread, random) -> {
          switch (random.nextInt(4)) {
            case 0 -> visit(lock.upgradableLock(), random, () -> visit(lock.writeLock(), random));
            case 1 -> visit(lock.writeLock(), random, () -> visit(lock.upgradableLock(), random));
            default -> visit(lock.readLock(), random);
          }
        });
  }

  private static Workload seqLock(SeqLock lock) {
    return new Workload(
        SeqLock.class,
        (thread, random) -> {
          switch (random.nextInt(4)) {
            case 0 -> visit(lock.writeLock(), random);
            case 1 -> lock.tryRead(() -> thread);
            case 2 -> lock.tryRead(() -> thread, BRIEF);
            default -> lock.read(() -> thread);
          }
        });
  }

  private static Workload rcu(Rcu<Integer> rcu) {
    return new Workload(
        Rcu.class,
        (thread, random) -> {
          switch (random.nextInt(8)) {
            case 0 -> rcu.update(value -> value + 1);
            case 1 -> rcu.tryUpdate(value -> value + 1, BRIEF);
            case 2 -> rcu.synchronize();
            case 3 -> rcu.trySynchronize(BRIEF);
            case 4 -> {
              try (Hold pin = rcu.pin()) {
                stay(rcu, random);
              }
            }
            default -> {
              try (Hold section = rcu.enter()) {
                stay(rcu, random);
              }
            }
          }
        });
  }

  private static Workload semaphore(Waiting waiting) {
    FifoSemaphore semaphore = new FifoSemaphore(3, waiting);
    return new Workload(
        FifoSemaphore.class,
        (thread, random) -> {
          int permits = 1 + random.nextInt(3);
          if (!semaphore.tryAcquire(permits) && !semaphore.tryAcquire(permits, BRIEF)) {
            semaphore.acquire(permits);
          }
          stay(semaphore, random);
          semaphore.release(permits);
        });
  }

  private static Workload lightswitch(Waiting waiting) {
    FifoSemaphore room = new FifoSemaphore(1, waiting);
    List<Lightswitch> switches =
        List.of(Lightswitch.over(room, waiting), Lightswitch.over(room, waiting));
    return new Workload(
        Lightswitch.class, (thread, random) -> visit(switches.get(thread % 2), random));
  }

  private static Workload keyedReadWrite(KeyedReadWriteLock<Integer> lock) {
    List<Workload> keys = List.of(readWrite(lock.forKey(0)), readWrite(lock.forKey(1)));
    return new Workload(
        KeyedReadWriteLock.class,
        (thread, random) -> keys.get(random.nextInt(2)).round().run(thread, random));
  }

  private static Workload keyedSemaphore(KeyedSemaphore<Integer> semaphore) {
    return new Workload(
        KeyedSemaphore.class,
        (thread, random) -> {
          int key = random.nextInt(3);
          try (Hold hold =
              random.nextBoolean() ? semaphore.hold(key) : semaphore.tryHold(key, BRIEF)) {
            stay(semaphore, random);
          }
        });
  }

  private static Workload transfers(KeyedLock<Integer> lock) {
    return new Workload(
        KeyedLock.class,
        5_000,
        (thread, random) ->
            lock.holdAll(List.of(random.nextInt(1_000), random.nextInt(1_000))).close());
  }

  /** All the keys have one hash code. A nested hold is always for the highest. */
  private static Workload hotKeys(KeyedLock<Long> lock) {
    return new Workload(
        KeyedLock.class,
        (thread, random) -> {
          List<Long> keys =
              random.longs(1 + random.nextInt(3), 1, 20).mapToObj(i -> i << 32 | i).toList();
          try (Hold outer =
              random.nextBoolean() ? lock.holdAll(keys) : lock.tryHoldAll(keys, BRIEF)) {
            stay(lock, random);
            if (lock.getQueueLength(keys.get(0)) > 0) {
              lock.hold(20L << 32 | 20).close();
            }
          }
        });
  }

  private static Workload groups(GroupLock<Integer> lock) {
    return new Workload(
        GroupLock.class, (thread, random) -> visit(lock.forGroup(random.nextInt(3)), random));
  }

  private static Workload channels(WaitChannels<Integer> channels) {
    Lock lock = new SleepLock();
    return new Workload(
        WaitChannels.class,
        (thread, random) -> {
          switch (random.nextInt(3)) {
            case 0 -> visit(lock, random, () -> channels.sleep(random.nextInt(4), lock, BRIEF));
            case 1 -> channels.wakeupOne(random.nextInt(4));
            default -> channels.wakeup(random.nextInt(4));
          }
        });
  }

  private static Workload monitor(Monitor monitor) {
    Condition condition = monitor.newCondition();
    boolean[] taken = {false};
    return new Workload(
        Monitor.class,
        (thread, random) -> {
          if (!monitor.tryEnterIf(() -> !taken[0]) && !monitor.enterWhen(() -> !taken[0], BRIEF)) {
            monitor.enterWhen(() -> !taken[0]);
          }
          taken[0] = true;
          monitor.leave();
          stay(monitor, random);
          try (Hold hold = monitor.hold()) {
            taken[0] = false;
            awaitOrSignal(condition, random);
          }
        });
  }

  private static Workload hoareMonitor(HoareMonitor monitor) {
    HoareMonitor.Condition condition = monitor.newCondition();
    return new Workload(
        HoareMonitor.class,
        (thread, random) -> {
          if (!monitor.tryEnter() && !monitor.enter(BRIEF)) {
            monitor.enter();
          }
          stay(monitor, random);
          if (random.nextInt(4) == 0) {
            condition.await(BRIEF);
          } else {
            condition.signal();
          }
          condition.signalAndLeave();
        });
  }

  private static Workload barrier(Barrier barrier) {
    return new Workload(
        Barrier.class,
        (thread, random) -> {
          if (random.nextBoolean()) {
            barrier.await();
          } else {
            Barrier.Arrival arrival = barrier.arrive();
            stay(barrier, random);
            arrival.await();
          }
        });
  }

  /** Any thread can go on alone, but only once the group before it has left. */
  private static Workload rendezvous(Waiting waiting) {
    Rendezvous<String, Integer> rendezvous =
        Rendezvous.recipe(Map.of("patient", 2, "hasty", 1))
            .or(Map.of("patient", 1))
            .oneGroupAtATime()
            .build(waiting);
    return new Workload(
        Rendezvous.class,
        (thread, random) -> {
          try (Hold group =
              random.nextBoolean()
                  ? rendezvous.meet("patient", thread)
                  : rendezvous.tryMeet("hasty", thread, BRIEF)) {
            stay(rendezvous, random);
          }
        });
  }

  private static Workload queue(BlockingQueue<Integer> queue) {
    return new Workload(
        queue.getClass(),
        (thread, random) -> {
          if (!queue.offer(thread) && !queue.offer(thread, BRIEF_NANOS, NANOSECONDS)) {
            queue.put(thread);
          }
          stay(queue, random);
          if (!(queue instanceof BoundedBuffer && queue.remove(thread))
              && queue.drainTo(new ArrayList<>(), 1) == 0
              && queue.poll(BRIEF_NANOS, NANOSECONDS) == null) {
            queue.take();
          }
        });
  }

  private static Workload records(RecordKFifo ring) {
    return new Workload(
        RecordKFifo.class,
        (thread, random) -> {
          byte[] record = new byte[1 + random.nextInt(4)];
          if (!ring.offer(record) && !ring.offer(record, BRIEF)) {
            ring.put(record);
          }
          stay(ring, random);
          if (ring.poll() == null && ring.poll(BRIEF) == null) {
            ring.take();
          }
        });
  }

  private static Workload bytes(ByteKFifo ring) {
    return new Workload(
        ByteKFifo.class,
        (thread, random) -> {
          if (ring.offer(new byte[1], 0, 1) == 0) {
            ring.outputStream().write(1);
          }
          stay(ring, random);
          if (ring.skip(1) == 0) {
            ring.inputStream().read();
          }
        });
  }

  private interface End<T> {
    void use(T synchronizer) throws Exception;
  }

  /** For a class that serves two threads: each pair has one of its own. */
  private static <T> Workload pairs(Class<?> type, Supplier<T> create, End<T> one, End<T> other) {
    List<T> each = Stream.generate(create).limit(THREADS / 2).toList();
    return new Workload(
        type, (thread, random) -> (thread % 2 == 0 ? one : other).use(each.get(thread / 2)));
  }
}
