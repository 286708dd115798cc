package dev.interlock.tour;

import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** The exclusive locks. */
final class LockStop implements Stop {
  private static final int DEPOSITS = 20_000;
  private static final Duration GREEDY_HOLD = Duration.ofNanos(500_000);
  private static final Duration BETWEEN_ASKS = Duration.ofMillis(10);
  private static final int GIVE_UP_MILLIS = 250;

  @Override
  public void visit(Narrator narrator) throws Exception {
    narrator.scene("Two threads each make 20,000 deposits of 1 in a plain field.");
    for (Lock lock :
        List.of(new SleepLock(), new ReentrantSleepLock(), new MorrisMutex(), new SpinLock())) {
      narrator.result(
          lock.getClass().getSimpleName(), "balance %,d", deposit(Collections.nCopies(2, lock)));
    }
    PetersonLock peterson = new PetersonLock();
    narrator.result(
        "PetersonLock", "balance %,d", deposit(List.of(peterson.left(), peterson.right())));

    narrator.scene(
        "A greedy thread holds a lock for 0.5 ms and retakes it at once. Another asks 10 times.");
    narrator.result("SleepLock", "%s", askGreedyHolder(new SleepLock()));
    narrator.result("MorrisMutex", "%s", askGreedyHolder(new MorrisMutex()));
    narrator.result("JDK ReentrantLock", "%s", askGreedyHolder(new ReentrantLock()));

    narrator.scene("A thread locks what it already holds.");
    narrator.result("ReentrantSleepLock", "%s", lockTwice(new ReentrantSleepLock()));
    narrator.result("SleepLock", "%s", lockTwice(new SleepLock().named("accounts")));
  }

  /** Runs a thread for each of the locks, which must exclude each other. */
  private static long deposit(List<Lock> locks) throws Exception {
    long[] balance = {0};
    Crew.start(
            locks.size(),
            member -> {
              Lock lock = locks.get(member);
              for (int i = 0; i < DEPOSITS; i++) {
                lock.lock();
                try {
                  balance[0]++;
                } finally {
                  lock.unlock();
                }
              }
            })
        .join();
    return balance[0];
  }

  private static String askGreedyHolder(Lock lock) throws Exception {
    AtomicBoolean stop = new AtomicBoolean();
    AtomicBoolean retaken = new AtomicBoolean();
    Crew greedy =
        Crew.start(
            1,
            member -> {
              while (!stop.get()) {
                lock.lock();
                try {
                  retaken.set(true);
                  Crew.compute(GREEDY_HOLD);
                } finally {
                  lock.unlock();
                }
              }
            });
    try {
      double longest = 0;
      for (int i = 0; i < 10; i++) {
        Crew.until(retaken::get);
        Crew.compute(BETWEEN_ASKS);
        long start = System.nanoTime();
        if (!lock.tryLock(GIVE_UP_MILLIS, TimeUnit.MILLISECONDS)) {
          return "still kept out after " + GIVE_UP_MILLIS + " ms";
        }
        longest = Math.max(longest, Crew.millisSince(start));
        retaken.set(false);
        lock.unlock();
      }
      return "longest wait " + Math.round(longest * 10) / 10.0 + " ms";
    } finally {
      stop.set(true);
      greedy.join();
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // The second lock is the call that may throw.
  private static String lockTwice(Lock lock) {
    lock.lock();
    try {
      lock.lock();
      lock.unlock();
      return "it nests";
    } catch (IllegalMonitorStateException e) {
      return "it throws: " + e.getMessage();
    } finally {
      lock.unlock();
    }
  }
}
