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

  /** Together these fences cost about as much as the one wake-up that earns them. */
  private static final int FENCES_PER_PROMISE = 128;

  private final WaitQueue<Waiter> parked = new WaitQueue<>();
  private final boolean spins;
  private final String mode;

  /** How many more calls of {@link #wakeUnfenced} will fence after all. Only that writes it. */
  private volatile int promisedFences = FENCES_PER_PROMISE;

  /** Whether there may be a promise or a sleeper. It is all that a busy maker reads. */
  private volatile boolean alert = true;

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
    return watch(condition, deadline, /* fenced= */ true);
  }

  /**
   * Spins for a microsecond or two, where that can pay, and returns whether a test passed. Unlike a
   * full wait it allocates nothing.
   */
  public boolean spinBriefly(LongPredicate test, long argument) {
    return spins && spinner().spinBriefly(test, argument);
  }

  /**
   * Waits until a condition holds, where one maker at a time writes with release stores and calls
   * {@link #wakeUnfenced}. Unless it has promised to fence, that maker can miss a watcher that
   * queues at the same instant. The watcher then also looks on a timer: after 0.1 ms, and then less
   * and less often, down to once a second.
   */
  @CanIgnoreReturnValue
  public Outcome awaitUnfenced(BooleanSupplier condition, Deadline deadline) {
    return watch(condition, deadline, /* fenced= */ false);
  }

  private Outcome watch(BooleanSupplier condition, Deadline deadline, boolean fenced) {
    Watcher watcher = new Watcher(condition, fenced);
    Trace trace = beginTrace();
    Outcome outcome = null;
    try {
      outcome = watch(watcher, deadline, fenced);
      return outcome;
    } finally {
      Trace.end(trace, outcome);
    }
  }

  private Outcome watch(Watcher first, Deadline deadline, boolean fenced) {
    BooleanSupplier condition = first.condition;
    Watcher watcher = first;
    if (spin(watcher, deadline)) {
      return Outcome.GRANTED;
    }
    while (true) {
      lockGuard();
      try {
        parked.add(watcher);
        alert = true;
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
      watcher = new Watcher(condition, fenced);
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

  /**
   * Follows each change for {@link #awaitUnfenced}. The calls must happen-before one another.
   *
   * <p>A maker that has no sleepers saves the fence. At the start, and whenever it finds a sleeper,
   * it promises to fence its next changes: after each it writes the count of promises, and then
   * reads the queue. A watcher queues, reads the count, and then the condition. The count that it
   * reads shows it every change made before that count was written. If it is not zero, the next
   * change writes it again, later than that read, and so finds the watcher.
   */
  public void wakeUnfenced() {
    if (alert) {
      fenceAndWake();
    }
  }

  private void fenceAndWake() {
    int left = Math.max(0, promisedFences - 1);
    promisedFences = left;
    if (left == 0) {
      alert = false; // Before the look at the queue, so that a watcher's alert is not lost.
    }
    if (!parked.isEmpty()) {
      alert = true;
      promisedFences = FENCES_PER_PROMISE;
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
    private final boolean alwaysFenced;
    private long recheckNanos = FIRST_RECHECK_NANOS;
    private boolean satisfied;

    /** Whether any change after the last look is sure to wake it, given that it was queued then. */
    private boolean cannotBeMissed;

    Watcher(BooleanSupplier condition, boolean alwaysFenced) {
      this.condition = condition;
      this.alwaysFenced = alwaysFenced;
      markAsEvent();
    }

    @Override
    protected boolean isReady() {
      cannotBeMissed = alwaysFenced || promisedFences > 0; // Before the condition.
      satisfied = condition.getAsBoolean();
      return satisfied || isGranted();
    }

    @Override
    protected boolean isNext() {
      return spins;
    }

    @Override
    protected long parkLimitNanos() {
      if (cannotBeMissed) {
        return Long.MAX_VALUE;
      }
      long limit = recheckNanos;
      recheckNanos = Math.min(limit * RECHECK_GROWTH, LONGEST_RECHECK_NANOS);
      return limit;
    }
  }
}
