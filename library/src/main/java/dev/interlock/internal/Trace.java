package dev.interlock.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.internal.checked.Checks;
import dev.interlock.internal.checked.Wait;
import dev.interlock.internal.jfr.Recorder;
import dev.interlock.internal.jfr.Stopwatch;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shows one wait to the flight recorder and to checked mode. When neither looks, there is no trace:
 * beginning one returns null.
 *
 * <p>Nothing here throws. The thread may be queued already, or have just been handed a lock, so a
 * wait that finds no stack or heap for its trace goes without.
 */
public final class Trace {
  private final Synchronizer synchronizer;
  private final Purpose purpose;
  private @Nullable Stopwatch stopwatch;

  /** The waiter whose wait this has booked. */
  private @Nullable Waiter booked;

  private Trace(Synchronizer synchronizer, Purpose purpose) {
    this.synchronizer = synchronizer;
    this.purpose = purpose;
  }

  @CanIgnoreReturnValue // The first call links it.
  static boolean isWanted() {
    boolean checked = Checks.ENABLED; // Read whatever the recorder does, to load the class.
    return Recorder.isStarted() || checked;
  }

  /** Begins a wait that may take several rounds of waiting. They make one event together. */
  public static @Nullable Trace begin(Synchronizer synchronizer, String mode) {
    if (!Recorder.isStarted()) {
      return null;
    }
    try {
      Trace trace = new Trace(synchronizer, Purpose.of(mode));
      trace.stopwatch = Recorder.time();
      return trace;
    } catch (VirtualMachineError | LinkageError e) {
      return null;
    }
  }

  /** Begins the wait of a queued waiter. */
  static @Nullable Trace begin(Synchronizer synchronizer, Waiter waiter, Deadline deadline) {
    return isWanted() ? start(synchronizer, waiter, deadline, null) : null;
  }

  /** Begins the wait of a thread that has given up a lock, and cannot return without it. */
  static @Nullable Trace beginRegaining(Synchronizer lock, Waiter waiter, String mode) {
    return isWanted() ? start(lock, waiter, Deadline.UNINTERRUPTIBLE, mode) : null;
  }

  private static @Nullable Trace start(
      Synchronizer synchronizer, Waiter waiter, Deadline deadline, @Nullable String regainAfter) {
    Trace trace = null;
    try {
      Purpose purpose = synchronizer.purposeOf(waiter);
      trace =
          new Trace(synchronizer, regainAfter == null ? purpose : purpose.after(regainAfter, true));
      if (Checks.ENABLED && waiter.booking == null && purpose.needs() != Ownerships.UNCHECKED) {
        Wait booking = new Booking(synchronizer, waiter, trace.purpose, deadline);
        trace.booked = waiter;
        waiter.booking = booking;
        booking.begin();
      }
      trace.stopwatch = Recorder.time();
    } catch (VirtualMachineError | LinkageError e) {
      // What has begun will be ended.
    }
    return trace;
  }

  /**
   * Ends a trace, if there is one.
   *
   * @param outcome how the wait ended, or null if it threw
   */
  public static void end(@Nullable Trace trace, @Nullable Outcome outcome) {
    if (trace != null) {
      try {
        trace.finish(outcome);
      } catch (VirtualMachineError | LinkageError e) {
        // The event is lost.
      }
    }
  }

  private void finish(@Nullable Outcome outcome) {
    if (booked != null && booked.booking != null) {
      booked.booking.end();
      booked.booking = null;
    }
    if (stopwatch != null && stopwatch.stop()) {
      // The lock may have been handed to this thread by the time that it looked for the owner.
      Thread owner = purpose.owner() == Thread.currentThread() ? null : purpose.owner();
      stopwatch.record(synchronizer.label(), purpose.word(), owner, wordFor(outcome));
    }
  }

  private static String wordFor(@Nullable Outcome outcome) {
    if (outcome == null) {
      return "failed";
    }
    return switch (outcome) {
      case GRANTED -> "granted";
      case TIMED_OUT -> "timed out";
      case INTERRUPTED -> "interrupted";
    };
  }

  /** A waiter as checked mode sees it. */
  private static final class Booking extends Wait {
    private final Synchronizer synchronizer;
    private final Waiter waiter;

    Booking(Synchronizer synchronizer, Waiter waiter, Purpose purpose, Deadline deadline) {
      super(
          Ownerships.resourcesOf(purpose.needs()),
          purpose.mode().access,
          purpose.regains() ? Escape.NONE : escape(deadline));
      this.synchronizer = synchronizer;
      this.waiter = waiter;
    }

    private static Escape escape(Deadline deadline) {
      if (deadline.isTimed()) {
        return Escape.TIME_OUT;
      }
      return deadline.isInterruptible() ? Escape.INTERRUPT : Escape.EXCEPTION;
    }

    @Override
    protected List<Wait> ahead() {
      List<Wait> waits = new ArrayList<>();
      for (Waiter other : synchronizer.barring(waiter)) {
        Wait booking = other.booking;
        if (booking != null) {
          waits.add(booking);
        }
      }
      return waits;
    }
  }
}
