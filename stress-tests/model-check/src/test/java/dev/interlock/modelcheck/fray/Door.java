package dev.interlock.modelcheck.fray;

import dev.interlock.modelcheck.explore.Action;
import dev.interlock.modelcheck.explore.Wait;
import java.util.concurrent.locks.Lock;

/**
 * A way into a synchronizer, and out again.
 *
 * @param claim what a thread that goes this way holds, such as a number of permits
 */
record Door<C>(C claim, Wait entry, Action exit) {
  static <C> Door<C> of(C claim, Lock lock) {
    return new Door<>(claim, Wait.of(lock), lock::unlock);
  }

  static Door<String> of(Lock lock) {
    return of("the lock", lock);
  }
}
