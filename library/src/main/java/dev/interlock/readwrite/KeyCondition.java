package dev.interlock.readwrite;

import dev.interlock.HoldableLock;
import dev.interlock.internal.ConditionQueue;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A condition of one key's write lock. It outlasts the locks that the key has one after another, so
 * it has a queue only while threads wait on it. Those threads keep the key in use, so all who hold
 * the key meanwhile hold the lock that the queue belongs to.
 *
 * <p>The key's write lock protects the fields. However a wait ends, the thread holds it again.
 */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
final class KeyCondition implements HoldableLock.TimedCondition {
  private final KeyLock.Write lock;
  private @Nullable ConditionQueue queue;

  /** The waits that have not returned, whether or not they have been signalled. */
  private int waits;

  KeyCondition(KeyLock.Write lock) {
    this.lock = lock;
  }

  private ConditionQueue beginWait() {
    BoundedPassing held = lock.requireHeld().get();
    if (queue == null) {
      queue = new ConditionQueue(held, this);
    }
    waits++;
    return queue;
  }

  private void endWait() {
    if (--waits == 0) {
      queue = null;
    }
  }

  @Override
  public void await() throws InterruptedException {
    ConditionQueue present = beginWait();
    try {
      present.await();
    } finally {
      endWait();
    }
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    ConditionQueue present = beginWait();
    try {
      return present.await(time, unit);
    } finally {
      endWait();
    }
  }

  @Override
  public void awaitUninterruptibly() {
    ConditionQueue present = beginWait();
    try {
      present.awaitUninterruptibly();
    } finally {
      endWait();
    }
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    ConditionQueue present = beginWait();
    try {
      return present.awaitNanos(nanos);
    } finally {
      endWait();
    }
  }

  @Override
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    ConditionQueue present = beginWait();
    try {
      return present.awaitUntil(deadline);
    } finally {
      endWait();
    }
  }

  @Override
  public void signal() {
    lock.requireHeld();
    if (queue != null) {
      queue.signal();
    }
  }

  @Override
  public void signalAll() {
    lock.requireHeld();
    if (queue != null) {
      queue.signalAll();
    }
  }

  @Override
  public String toString() {
    return "Condition of the " + lock;
  }
}
