package dev.interlock.tour;

import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.IntSupplier;

/** The read-write locks, the sequence lock and read-copy-update. */
final class ReadWriteStop implements Stop {
  private static final List<String> ARRIVALS = List.of("R", "W", "R", "W");
  private static final int FLOOD = 8;
  private static final int WRITES = 5;
  private static final int GIVE_UP_MILLIS = 150;
  private static final int SEQLOCK_ROUNDS = 100_000;

  @Override
  public void visit(Narrator narrator) throws Exception {
    var sleep = new SleepReadWriteLock();
    var writersFirst = new WriterPriorityReadWriteLock();
    var readersFirst = new ReaderPriorityReadWriteLock();
    var phaseFair = new PhaseFairReadWriteLock();
    var jdk = new ReentrantReadWriteLock();

    narrator.scene("Eight readers hold for 1 ms each, without a break. A writer asks 5 times.");
    for (ReadWriteLock lock : List.of(sleep, writersFirst, readersFirst, phaseFair)) {
      narrator.result(name(lock), "%s", writeUnderFlood(lock));
    }
    narrator.result("JDK " + name(jdk), "%s", writeUnderFlood(jdk));
    narrator.result("JDK StampedLock", "%s", writeUnderFlood(new StampedLock().asReadWriteLock()));

    narrator.scene("While a writer holds, a reader, a writer, a reader and a writer queue.");
    narrator.result(name(writersFirst), "%s", order(writersFirst, writersFirst::getQueueLength));
    narrator.result(name(readersFirst), "%s", order(readersFirst, readersFirst::getQueueLength));
    narrator.result(name(phaseFair), "%s", order(phaseFair, phaseFair::getQueueLength));
    narrator.result("JDK " + name(jdk), "%s", order(jdk, jdk::getQueueLength));

    narrator.scene("One thread keeps moving money between two plain fields. Another adds them up.");
    narrator.result("SeqLock", "%d wrong totals in %,d reads", wrongTotals(), SEQLOCK_ROUNDS);

    narrator.scene("An index is replaced twice while a reader uses the first version.");
    narrator.result("Rcu", "%s", replaceUnderAReader());
  }

  private static String name(ReadWriteLock lock) {
    return lock.getClass().getSimpleName();
  }

  private static String order(ReadWriteLock lock, IntSupplier queueLength) throws Exception {
    List<String> served = new CopyOnWriteArrayList<>();
    List<Crew> crews = new ArrayList<>();
    lock.writeLock().lock();
    try {
      for (String kind : ARRIVALS) {
        Lock side = kind.equals("R") ? lock.readLock() : lock.writeLock();
        crews.add(Crew.start(1, member -> holding(side, () -> served.add(kind))));
        Crew.until(() -> queueLength.getAsInt() == crews.size());
      }
    } finally {
      lock.writeLock().unlock();
    }
    for (Crew crew : crews) {
      crew.join();
    }
    return "served as " + String.join(" ", served);
  }

  private static String writeUnderFlood(ReadWriteLock lock) throws Exception {
    AtomicBoolean stop = new AtomicBoolean();
    AtomicInteger reads = new AtomicInteger();
    Crew flood =
        Crew.start(
            FLOOD,
            member -> {
              while (!stop.get()) {
                holding(lock.readLock(), () -> Thread.sleep(1));
                reads.incrementAndGet();
              }
            });
    try {
      double longest = 0;
      for (int i = 0; i < WRITES; i++) {
        reads.set(0);
        Crew.until(() -> reads.get() > 2 * FLOOD);
        long start = System.nanoTime();
        if (!lock.writeLock().tryLock(GIVE_UP_MILLIS, TimeUnit.MILLISECONDS)) {
          return "still kept out after " + GIVE_UP_MILLIS + " ms";
        }
        longest = Math.max(longest, Crew.millisSince(start));
        lock.writeLock().unlock();
      }
      return String.format(Locale.ROOT, "longest wait %.1f ms", longest);
    } finally {
      stop.set(true);
      flood.join();
    }
  }

  private static int wrongTotals() throws Exception {
    SeqLock lock = new SeqLock();
    long[] accounts = {100, 0};
    AtomicInteger wrong = new AtomicInteger();
    Runnable transfer =
        () -> {
          accounts[0]--;
          accounts[1]++;
        };
    Crew.start(
            2,
            member -> {
              for (int i = 0; i < SEQLOCK_ROUNDS; i++) {
                if (member == 0) {
                  lock.write(transfer);
                } else if (lock.readLong(() -> accounts[0] + accounts[1]) != 100) {
                  wrong.incrementAndGet();
                }
              }
            })
        .join();
    return wrong.get();
  }

  private static String replaceUnderAReader() {
    List<String> events = new ArrayList<>();
    try (Rcu<String> index = new Rcu<>("v1", old -> events.add("closed " + old));
        Rcu.Section<String> section = index.enter()) {
      index.publish("v2");
      index.publish("v3");
      events.add("read " + section.get());
    }
    return String.join(", ", events);
  }

  private static void holding(Lock lock, Step step) throws InterruptedException {
    lock.lock();
    try {
      step.run();
    } finally {
      lock.unlock();
    }
  }

  private interface Step {
    void run() throws InterruptedException;
  }
}
