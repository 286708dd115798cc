package dev.interlock.tour;

import dev.interlock.Hold;
import dev.interlock.diagnostics.CheckedMode;
import dev.interlock.diagnostics.DeadlockException;
import dev.interlock.lock.SleepLock;
import java.util.concurrent.Phaser;

/** Two transfers that lock two accounts in opposite orders. It runs only in checked mode. */
final class Transfers {
  private static final Phaser BOTH_HOLD_ONE = new Phaser(2);

  private Transfers() {}

  public static void main(String[] args) {
    if (!CheckedMode.isEnabled()) {
      throw new IllegalStateException("This would hang without -Dinterlock.checked=true");
    }
    CheckedMode.setHandler(report -> {}); // The deadlock itself says more than the order report.
    SleepLock checking = new SleepLock().named("checking");
    SleepLock savings = new SleepLock().named("savings");
    new Thread(() -> transfer(checking, savings), "save").start();
    new Thread(() -> transfer(savings, checking), "spend").start();
  }

  @SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
  private static void transfer(SleepLock from, SleepLock to) {
    try (Hold source = from.hold()) {
      BOTH_HOLD_ONE.arriveAndAwaitAdvance();
      to.lock();
      to.unlock();
    } catch (DeadlockException e) {
      System.out.print(e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
