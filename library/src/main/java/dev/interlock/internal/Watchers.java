package dev.interlock.internal;

import dev.interlock.Waiting;
import java.util.function.BooleanSupplier;

/**
 * Threads that wait for a state which one <em>maker</em> at a time changes with release stores.
 * Nothing is handed to them: they are woken, and each looks for itself. A watcher queues only when
 * it is about to park, so while it spins a change costs its maker one read.
 *
 * <p>To be sure of seeing a watcher that queues at the same instant, the maker needs a fence, which
 * costs more than the change. So it fences only while it has <em>promised</em> to: at the start,
 * and for a while after it has found a sleeper.
 *
 * <pre>
 * maker, under a promise          watcher
 * change the state                join the queue
 * write the count of promises     read the count of promises
 * read the queue                  read the state
 * </pre>
 *
 * <p>The count and the queue are volatile. The count that a watcher reads shows it every change
 * made before that count was written. If it is not zero, the next change writes it again, later
 * than that read, and so finds the watcher. A watcher that reads zero can be missed, so it also
 * looks on a timer: after 0.1 ms, and then less and less often, down to once a second.
 */
@SuppressWarnings("serial") // See Synchronizer.
public final class Watchers extends Synchronizer {
  private static final long FIRST_RECHECK_NANOS = 100_000;
  private static final long LONGEST_RECHECK_NANOS = 1_000_000_000;
  private static final int RECHECK_GROWTH = 8;

  /** Together these fences cost about as much as the one wake-up that earns them. */
  static final int FENCES_PER_PROMISE = 128;

  private final WaitQueue<Waiter> parked = new WaitQueue<>();
  private final String mode;

  /** How many more changes will be fenced. Only the maker writes it. */
  private volatile int promisedFences = FENCES_PER_PROMISE;

  /** Whether there may be a promise or a sleeper. It is all that a busy maker reads. */
  private volatile boolean alert = true;

  /**
   * Creates a set of watchers.
   *
   * @param mode what events call a wait here
   */
  public Watchers(String kind, String mode, Waiting waiting) {
    super(kind, waiting);
    this.mode = mode;
  }

  /**
   * Waits until a condition holds. It must read with volatile accesses, and is not called again
   * once it has been true.
   */
  public Outcome awaitUntil(BooleanSupplier condition, Deadline deadline) {
    Watcher watcher = new Watcher(condition);
    Trace trace = Trace.begin(this, mode);
    Outcome outcome = null;
    try {
      outcome = spin(watcher, deadline) ? Outcome.GRANTED : sleep(watcher, deadline);
      return outcome;
    } finally {
      Trace.end(trace, outcome);
    }
  }

  private Outcome sleep(Watcher first, Deadline deadline) {
    for (Watcher watcher = first; ; watcher = new Watcher(first.condition)) {
      lockQueue();
      try {
        parked.add(watcher);
        alert = true;
      } finally {
        unlockQueue();
      }
      Outcome outcome = awaitParked(watcher, deadline);
      if (outcome != Outcome.GRANTED) {
        return outcome;
      }
      if (!watcher.isGranted()) {
        cancel(watcher); // It saw the change for itself, so it is still queued.
      }
      if (watcher.satisfied || watcher.condition.getAsBoolean()) {
        return Outcome.GRANTED;
      }
    }
  }

  /** Follows each of the maker's changes. The calls must happen-before one another. */
  public void announce() {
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
      wakeAll();
    }
  }

  /** Makes every parked watcher look again. Any thread may call it after a volatile write. */
  public void wakeAll() {
    if (!parked.isEmpty()) {
      lockQueue();
      try {
        grantAll(parked);
      } finally {
        unlockQueue();
      }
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
    private long recheckNanos = FIRST_RECHECK_NANOS;
    private boolean satisfied;

    /** Whether its last look, which a park always follows, came after reading a promise. */
    private boolean promised;

    Watcher(BooleanSupplier condition) {
      this.condition = condition;
      markAsEvent();
    }

    @Override
    protected boolean isReady() {
      promised = promisedFences > 0;
      satisfied = condition.getAsBoolean();
      return satisfied || isGranted();
    }

    @Override
    protected long parkLimitNanos() {
      if (promised) {
        return Long.MAX_VALUE;
      }
      long limit = recheckNanos;
      recheckNanos = Math.min(limit * RECHECK_GROWTH, LONGEST_RECHECK_NANOS);
      return limit;
    }
  }
}
