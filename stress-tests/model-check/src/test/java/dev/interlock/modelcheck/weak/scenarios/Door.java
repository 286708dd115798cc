package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.interlock.Hold;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * One way into whatever a synchronizer protects.
 *
 * @param company doors with the same company may be open together; null excludes all others
 */
record Door(Entry entry, @Nullable String company) {
  interface Entry {
    /** Returns null if it gave up. */
    @Nullable Hold open(Form form) throws InterruptedException;
  }

  static Door exclusive(Lock lock) {
    return shared(lock, null);
  }

  static Door shared(Lock lock, @Nullable String company) {
    return new Door(form -> lock(lock, form) ? lock::unlock : null, company);
  }

  static boolean lock(Lock lock, Form form) throws InterruptedException {
    switch (form) {
      case UNINTERRUPTIBLE -> lock.lock();
      case INTERRUPTIBLE -> lock.lockInterruptibly();
      case TRY, TIMED -> {
        return form == Form.TRY ? lock.tryLock() : lock.tryLock(shortTime().toNanos(), NANOSECONDS);
      }
    }
    return true;
  }

  boolean excludes(Door other) {
    return company == null || !company.equals(other.company);
  }
}
