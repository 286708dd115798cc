package dev.interlock.bench.crowd;

import static dev.interlock.bench.crowd.Entrant.batches;
import static dev.interlock.bench.crowd.Entrant.lock;
import static dev.interlock.bench.crowd.Entrant.queue;
import static dev.interlock.bench.crowd.Entrant.readWrite;
import static dev.interlock.bench.crowd.Entrant.semaphore;

import com.ibm.asyncutil.locks.FairAsyncSemaphore;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Classes that do one job, and so share their peers and a JVM.
 *
 * @param name its name on the command line and in the CSV
 * @param variant what sets it apart from the other groups of the same classes, if there are any
 * @param jdkDefault the JDK's class as most programs make it
 * @param jdkFair the JDK's class made fair
 * @param ours the library's classes, and any second copies of the JDK's that show the noise
 */
record Group(String name, String variant, Entrant jdkDefault, Entrant jdkFair, List<Entrant> ours) {
  static final Group QUEUE = queues();
  static final Group BATCH = queuesInBatches();

  static final List<Group> ALL =
      List.of(
          mutexes(),
          semaphores(),
          futures(),
          readWriteLocks(0),
          readWriteLocks(1),
          readWriteLocks(10),
          readWriteLocks(100),
          UpgradeTurns.group(),
          pins(),
          KeyedGroups.oneKey(),
          KeyedGroups.manyKeys(),
          QUEUE,
          BATCH);

  private static Group mutexes() {
    return new Group(
        "mutex",
        "",
        lock("ReentrantLock", ReentrantLock::new),
        lock("FairReentrantLock", () -> new ReentrantLock(true)).titled("fair ReentrantLock"),
        List.of(
            lock("SleepLock", SleepLock::new),
            lock("ReentrantSleepLock", ReentrantSleepLock::new),
            Entrant.of("Monitor", setting -> new Turns.OnMonitor(new Monitor(), setting.inside())),
            Entrant.of(
                "HoareMonitor",
                setting -> new Turns.OnHoareMonitor(new HoareMonitor(), setting.inside())),
            lock("SeqLock", () -> new SeqLock().writeLock()).titled("SeqLock's writers"),
            Entrant.of(
                    "Rcu",
                    setting -> new Turns.OnRcu(new Rcu<>(new long[1], old -> {}), setting.inside()))
                .titled("Rcu's writers"),
            lock("FairSleepLock", () -> new SleepLock(true)).titled("fair SleepLock"),
            lock("MorrisMutex", MorrisMutex::new),
            Entrant.of(
                    "KeyedLock", setting -> new Turns.OnOneKey(new KeyedLock<>(), setting.inside()))
                .titled("KeyedLock on one key"),
            Entrant.of("GroupLock", Turns.OnGroupLock::new)
                .titled("GroupLock, a group for each thread"),
            lock("ReentrantLockAgain", ReentrantLock::new).titled("Noise: a second ReentrantLock"),
            lock("FairReentrantLockAgain", () -> new ReentrantLock(true))
                .titled("Noise: a second fair ReentrantLock")));
  }

  private static Group semaphores() {
    return new Group(
        "semaphore",
        "",
        semaphore("Semaphore", () -> new Semaphore(1)),
        semaphore("FairSemaphore", () -> new Semaphore(1, true)).titled("fair Semaphore"),
        List.of(
            Entrant.of(
                "FifoSemaphore",
                setting -> new Turns.OnFifoSemaphore(new FifoSemaphore(1), setting.inside())),
            KeyedGroups.semaphore()));
  }

  /** The JDK has no semaphore for futures, so IBM asyncutil's stands in for its default class. */
  private static Group futures() {
    return new Group(
        "futures",
        "",
        Entrant.of(
            "FairAsyncSemaphore",
            setting ->
                new FutureTurns.OnFairAsyncSemaphore(new FairAsyncSemaphore(1), setting.inside())),
        semaphore("FairSemaphore", () -> new Semaphore(1, true)).titled("fair Semaphore"),
        List.of(
            Entrant.of(
                    "HoldAsync",
                    setting ->
                        new FutureTurns.OnFifoSemaphore(new FifoSemaphore(1), setting.inside()))
                .titled("FifoSemaphore.holdAsync")));
  }

  private static Group readWriteLocks(int writes) {
    return new Group(
        "rw" + writes,
        writes + "% writes",
        readWrite("ReentrantReadWriteLock", writes, ReentrantReadWriteLock::new),
        readWrite("FairReentrantReadWriteLock", writes, () -> new ReentrantReadWriteLock(true))
            .titled("fair ReentrantReadWriteLock"),
        List.of(
            readWrite("SleepReadWriteLock", writes, SleepReadWriteLock::new),
            readWrite("WriterPriority", writes, WriterPriorityReadWriteLock::new)
                .titled("WriterPriorityReadWriteLock"),
            readWrite("ReaderPriority", writes, ReaderPriorityReadWriteLock::new)
                .titled("ReaderPriorityReadWriteLock"),
            readWrite("PhaseFair", writes, PhaseFairReadWriteLock::new)
                .titled("PhaseFairReadWriteLock")));
  }

  private static Group pins() {
    return new Group(
        "pin",
        "",
        Entrant.of(
                "AtomicCount",
                setting -> new PinTurns.OnAtomicCount(new AtomicInteger(1), setting.inside()))
            .titled("AtomicInteger as a reference count"),
        Entrant.of(
                "FairLockedCount",
                setting -> new PinTurns.OnLockedCount(new ReentrantLock(true), setting.inside()))
            .titled("fair ReentrantLock around a reference count"),
        List.of(
            Entrant.of(
                    "RcuPin", setting -> new PinTurns.OnRcu(new Rcu<>(setting.inside(), old -> {})))
                .titled("Rcu's pins")));
  }

  private static Group queues() {
    return new Group(
        "queue",
        "",
        queue("ArrayBlockingQueue", capacity -> Buffers.array(capacity, false)),
        queue("FairArrayBlockingQueue", capacity -> Buffers.array(capacity, true))
            .titled("fair ArrayBlockingQueue"),
        List.of(
            queue("BoundedBuffer", capacity -> Buffers.bounded(capacity, false)),
            queue("FairBoundedBuffer", capacity -> Buffers.bounded(capacity, true))
                .titled("fair BoundedBuffer"),
            queue("KFifo", Buffers::ring).titled("KFifo.manyToMany"),
            queue("GuardBuffer", Buffers::onGuards).titled("a buffer on Monitor's guards"),
            queue("ConditionBuffer", Buffers::onConditions)
                .titled("a buffer on ReentrantSleepLock's conditions")));
  }

  private static Group queuesInBatches() {
    return new Group(
        "batch",
        "batches of up to 16",
        batches("ArrayBlockingQueue", capacity -> Buffers.arrayInBatches(capacity, false)),
        batches("FairArrayBlockingQueue", capacity -> Buffers.arrayInBatches(capacity, true))
            .titled("fair ArrayBlockingQueue"),
        List.of(
            batches("BoundedBuffer", Buffers::boundedInBatches),
            batches("ResizedBuffer", Buffers::resizedInBatches)
                .titled("BoundedBuffer, often resized")));
  }

  @Override
  public String toString() {
    return name;
  }
}
