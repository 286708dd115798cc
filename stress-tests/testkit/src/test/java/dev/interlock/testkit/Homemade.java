package dev.interlock.testkit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;

/** Classes as a student might write them, right and wrong. */
@SuppressWarnings("ThreadPriorityCheck") // A spinner yields, to work on one CPU too.
final class Homemade {
  private Homemade() {}

  /** Has only {@code lock()} and {@code unlock()}. */
  abstract static class Bare implements Lock {
    @Override
    public void lockInterruptibly() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean tryLock() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Condition newCondition() {
      throw new UnsupportedOperationException();
    }
  }

  /** Right, and first in, first out. */
  static final class Ticket extends Bare {
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger serving = new AtomicInteger();

    @Override
    public void lock() {
      int mine = next.getAndIncrement();
      while (serving.get() != mine) {
        Thread.yield();
      }
    }

    @Override
    public void unlock() {
      serving.incrementAndGet();
    }
  }

  /** Two threads can both pass the test before either sets. */
  static final class TestThenSet extends Bare {
    private volatile boolean held;

    @Override
    public void lock() {
      while (held) {
        Thread.yield();
      }
      held = true;
    }

    @Override
    public void unlock() {
      held = false;
    }
  }

  /** Serves the newest waiter first. */
  static final class Stack extends Bare {
    private final Deque<Semaphore> waiters = new ArrayDeque<>();
    private boolean held;

    @Override
    public void lock() {
      Semaphore turn = new Semaphore(0);
      synchronized (this) {
        if (!held) {
          held = true;
          return;
        }
        waiters.push(turn);
      }
      turn.acquireUninterruptibly();
    }

    @Override
    public synchronized void unlock() {
      held = !waiters.isEmpty();
      if (held) {
        waiters.pop().release();
      }
    }
  }

  /** Its unlock wakes nobody. */
  static final class NeverWakes extends Bare {
    private final AtomicBoolean held = new AtomicBoolean();

    @Override
    public void lock() {
      while (held.getAndSet(true)) {
        LockSupport.park();
      }
    }

    @Override
    public void unlock() {
      held.set(false);
    }
  }

  /** Readers do not share, and writers do not keep them out. */
  record TwoLocks(Lock readLock, Lock writeLock) implements ReadWriteLock {
    TwoLocks() {
      this(new ReentrantLock(), new ReentrantLock());
    }
  }

  /** Its conditions refuse its holder. */
  @SuppressWarnings("serial")
  static final class ConditionsOfAnotherLock extends ReentrantLock {
    @Override
    public Condition newCondition() {
      return new ReentrantLock().newCondition();
    }
  }

  /** Says that it took an element which did not fit. */
  @SuppressWarnings("serial")
  static final class DroppingQueue extends ArrayBlockingQueue<Object> {
    DroppingQueue(int capacity) {
      super(capacity);
    }

    @Override
    public boolean offer(Object element) {
      super.offer(element);
      return true;
    }
  }
}
