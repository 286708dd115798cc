package dev.interlock.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Threads that wait, in no order, for a state that lives elsewhere. Nothing is handed to them:
 * whoever changes the state calls {@link #wakeAll}, and each looks for itself.
 *
 * <p>A watcher queues only when it is about to park, so while all of them spin a change costs its
 * maker one read.
 */
@SuppressWarnings("serial") // See Synchronizer.
public final class Watchers extends Synchronizer {
  private static final long FIRST_RECHECK_NANOS = 100_000;
  private static final long LONGEST_RECHECK_NANOS = 1_000_000_000;
  private static final int RECHECK_GROWTH = 8;

  private final WaitQueue<Waiter> parked = new WaitQueue<>();
  private final boolean spins;
  private final String mode;

  /** Creates a set of watchers that each wait for one other thread. */
  public Watchers(String kind, String mode, Waiting waiting) {
    this(kind, mode, waiting, 2);
  }

  /**
   * Creates a set of watchers.
   *
   * @param mode what events call a wait here
   * @param threads how many threads must run for a wait to end, the watcher included; with fewer
   *     CPUs than that, watchers yield and do not spin
   */
  public Watchers(String kind, String mode, Waiting waiting, int threads) {
    super(kind, waiting);
    this.mode = mode;
    this.spins = threads <= Spinner.CPUS;
  }

  /**
   * Waits until a condition holds. The condition must read, and its makers must write, with
   * volatile or atomic accesses: then either the maker sees the queued watcher, or the watcher sees
   * the change. It is not called again once it has been true.
   */
  @CanIgnoreReturnValue
  public Outcome awaitUntil(BooleanSupplier condition, Deadline deadline) {
    return watch(condition, deadline, Long.MAX_VALUE);
  }

  /**
   * Spins for a microsecond or two, where that can pay, and returns whether a test passed. Unlike a
   * full wait it allocates nothing.
   */
  public boolean spinBriefly(LongPredicate test, long argument) {
    return spins && spinner().spinBriefly(test, argument);
  }

  /**
   * Waits until a condition holds, where its makers write with release stores only. Such a maker
   * can miss a watcher that queues at the same instant, so the watcher also looks on a timer: after
   * 0.1 ms, and then less and less often, down to once a second.
   */
  @CanIgnoreReturnValue
  public Outcome awaitUnfenced(BooleanSupplier condition, Deadline deadline) {
    return watch(condition, deadline, FIRST_RECHECK_NANOS);
  }

  private Outcome watch(BooleanSupplier condition, Deadline deadline, long recheckNanos) {
    Watcher watcher = new Watcher(condition, recheckNanos);
    Trace trace = beginTrace();
    Outcome outcome = null;
    try {
      outcome = watch(watcher, deadline, recheckNanos);
      return outcome;
    } finally {
      Trace.end(trace, outcome);
    }
  }

  private Outcome watch(Watcher first, Deadline deadline, long recheckNanos) {
    BooleanSupplier condition = first.condition;
    Watcher watcher = first;
    if (spin(watcher, deadline)) {
      return Outcome.GRANTED;
    }
    while (true) {
      lockGuard();
      try {
        parked.add(watcher);
      } finally {
        unlockGuard();
      }
      Outcome outcome = awaitParked(watcher, deadline);
      if (outcome != Outcome.GRANTED) {
        return outcome;
      }
      if (!watcher.isGranted()) {
        cancel(watcher); // It saw the change for itself, so it is still queued.
      }
      if (watcher.satisfied || condition.getAsBoolean()) {
        return Outcome.GRANTED;
      }
      watcher = new Watcher(condition, recheckNanos);
    }
  }

  /** Begins a wait that may watch more than once; see {@link Trace#begin(Synchronizer, String)}. */
  public @Nullable Trace beginTrace() {
    return Trace.begin(this, mode);
  }

  /** Makes every parked watcher look again. Call it after a change. */
  public void wakeAll() {
    if (!parked.isEmpty()) {
      wakeParked();
    }
  }

  private void wakeParked() {
    lockGuard();
    try {
      grantAll(parked);
    } finally {
      unlockGuard();
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of(mode);
  }

  @Override
  protected void withdraw(Waiter waiter) {
    parked.remove(waiter);
  }

  /** A grant tells this waiter only to look again. */
  private final class Watcher extends Waiter {
    private final BooleanSupplier condition;
    private long recheckNanos;
    private boolean satisfied;

    Watcher(BooleanSupplier condition, long recheckNanos) {
      this.condition = condition;
      this.recheckNanos = recheckNanos;
    }

    @Override
    protected boolean isReady() {
      satisfied = condition.getAsBoolean();
      return satisfied || isGranted();
    }

    @Override
    protected boolean isNext() {
      return spins;
    }

    @Override
    protected long parkLimitNanos() {
      long limit = recheckNanos;
      if (limit < LONGEST_RECHECK_NANOS) {
        recheckNanos = Math.min(limit * RECHECK_GROWTH, LONGEST_RECHECK_NANOS);
      }
      return limit;
    }
  }
}
