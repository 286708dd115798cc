package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.barrier.Barrier;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.modelcheck.weak.Run.Action;
import dev.interlock.modelcheck.weak.WeakMemory;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;
import java.util.List;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A thread that holds nothing describes a busy synchronizer. No stale value may make it throw. */
@ExtendWith(WeakMemory.class)
class DescriptionsWeakTest {
  @Test
  void aLock() throws Throwable {
    Lock lock =
        oneOf(
            new SleepLock(either(), anyWaiting()),
            new ReentrantSleepLock(either(), anyWaiting()),
            new MorrisMutex(anyWaiting()),
            new SpinLock(),
            new SeqLock(anyWaiting()).writeLock(),
            Lightswitch.over(new FifoSemaphore(1)));
    describeWhile(lock, () -> visit(lock));
  }

  @Test
  void anUpgradableLock() throws Throwable {
    SleepReadWriteLock lock = new SleepReadWriteLock(either(), anyWaiting());
    describeWhile(lock, () -> visit(lock.upgradableLock()));
  }

  @Test
  void aSemaphore() throws Throwable {
    FifoSemaphore semaphore = new FifoSemaphore(1, anyWaiting());
    describeWhile(
        semaphore,
        () -> {
          semaphore.acquire();
          semaphore.release();
        });
  }

  @Test
  void aBarrier() throws Throwable {
    Barrier barrier = new Barrier(2, null, anyWaiting());
    describeWhile(barrier, barrier::await);
  }

  @Test
  void anRcu() throws Throwable {
    Rcu<Data> rcu = new Rcu<>(new Data(), old -> {}, anyWaiting());
    describeWhile(
        rcu,
        () -> {
          try (Rcu.Section<Data> section = rcu.enter()) {
            rcu.publish(new Data());
          }
        });
  }

  private static void visit(Lock lock) throws Throwable {
    new Room(List.of(Door.exclusive(lock))).patient(0).run();
  }

  private static void describeWhile(Object synchronizer, Action work) throws Throwable {
    together(
        work,
        work,
        () -> {
          pause();
          String text = synchronizer.toString();
          assertTrue(text.endsWith("]") && !text.contains("null"), text);
        });
  }
}
