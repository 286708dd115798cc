package dev.interlock.monitor;

import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Shows a monitor as a lock, so that it can join the locks' contract suites. */
record MonitorLock(AbstractMonitor monitor) implements HoldableLock {
  @Override
  public void lock() {
    monitor.enter();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    monitor.enterInterruptibly();
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // The caller closes it.
  public Hold hold() throws InterruptedException {
    return monitor.hold();
  }

  @Override
  public boolean tryLock() {
    return monitor.tryEnter();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return monitor.enterInterruptibly(time, unit);
  }

  @Override
  public boolean tryLock(Duration timeout) throws InterruptedException {
    return monitor.enterInterruptibly(timeout);
  }

  @Override
  public void unlock() {
    monitor.leave();
  }

  @Override
  public TimedCondition newCondition() {
    if (monitor instanceof Monitor mesa) {
      return mesa.newCondition();
    }
    throw new UnsupportedOperationException("a Hoare condition is not a Condition");
  }

  @Override
  public String toString() {
    return monitor.toString();
  }
}
