package dev.interlock.testing;

import static dev.interlock.testing.Eventually.LIMIT;
import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A call that an {@link Actor} has begun. Every wait here has a time limit. */
public final class Call<T> {
  private static final Duration GRACE = Duration.ofMillis(3);
  private static final long SPIN_NANOS = 2_000_000;

  private final Thread thread;
  private final CountDownLatch begun = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private @Nullable Callable<T> body;
  private @Nullable T result;
  private @Nullable Throwable failure;
  private boolean leftInterrupted;

  Call(Thread thread, Callable<T> body) {
    this.thread = thread;
    this.body = body;
  }

  /** Waits for the end and returns the result. If the call throws, the test fails. */
  @SuppressWarnings("NullAway") // The result is null only if the body returned that.
  public T join() {
    await(ended);
    if (failure != null) {
      throw new AssertionError(thread.getName() + " threw " + failure, failure);
    }
    return result;
  }

  /** Waits for the end of a call that must throw, and returns what it threw. */
  public <X extends Throwable> X fails(Class<X> type) {
    await(ended);
    if (!type.isInstance(failure)) {
      throw unexpected("throw " + type.getSimpleName());
    }
    return type.cast(requireNonNull(failure));
  }

  /** Waits for the end, and returns what the call threw, or null if it returned. */
  public @Nullable Throwable thrown() {
    await(ended);
    return failure;
  }

  /** Waits for the end, and tells whether the interrupt status was set then. */
  public boolean leftInterrupted() {
    await(ended);
    return leftInterrupted;
  }

  public boolean isDone() {
    return ended.getCount() == 0;
  }

  /** Waits until the call is parked. If it ends instead, the test fails. */
  public Call<T> untilParked() {
    return until(this::isParked);
  }

  /** Waits until the call is parked, or has used that much CPU time from now. */
  public Call<T> untilStalled(Duration cpuTime) {
    long start = cpuNanos();
    return until(() -> isParked() || cpuNanos() - start > cpuTime.toNanos());
  }

  /**
   * Waits until the call is seen to yield or burn CPU. That is good evidence of a spin but no proof
   * of a place in a queue: where order matters, give {@link #until} a queue query.
   */
  public Call<T> untilSpinning() {
    long start = cpuNanos();
    return until(() -> isSpinningSince(start));
  }

  /** Waits until the call is parked, or {@linkplain #untilSpinning seen to spin}. */
  public Call<T> untilParkedOrSpinning() {
    long start = cpuNanos();
    return until(() -> isParked() || isSpinningSince(start));
  }

  /** Waits until the condition is true. If the call has ended by then, the test fails. */
  public Call<T> until(BooleanSupplier condition) {
    eventually(
        () -> condition.getAsBoolean() || isDone(),
        () -> describe(thread, "never began to wait as expected"));
    if (isDone()) {
      throw unexpected("wait");
    }
    return this;
  }

  /** Gives the call a moment in which to end wrongly, and fails the test if it does. */
  public void assertStillWaiting() {
    letPass(GRACE);
    if (isDone()) {
      throw unexpected("go on waiting");
    }
  }

  /** Returns the CPU time that the calling actor, a platform thread, has used in all. */
  public long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getThreadCpuTime(Threads.id(thread));
  }

  @Override
  public String toString() {
    return isDone() ? thread.getName() + " has finished" : describe(thread, "is in its call");
  }

  void untilBegun() {
    await(begun);
  }

  void execute() {
    Thread.interrupted();
    begun.countDown();
    try {
      result = requireNonNull(body).call();
    } catch (Throwable thrown) {
      failure = thrown;
    }
    body = null; // Tests of what is retained must not find it through here.
    leftInterrupted = Thread.interrupted();
    ended.countDown();
  }

  static String describe(Thread thread, String problem) {
    StringBuilder text = new StringBuilder(thread.getName());
    text.append(' ').append(problem).append(" (").append(thread.getState()).append(')');
    for (StackTraceElement frame : thread.getStackTrace()) {
      text.append("\n    in ").append(frame);
    }
    return text.toString();
  }

  private boolean isParked() {
    return switch (thread.getState()) {
      case WAITING, TIMED_WAITING -> true;
      default -> false;
    };
  }

  private boolean isSpinningSince(long cpuStart) {
    return cpuNanos() - cpuStart > SPIN_NANOS || isYielding();
  }

  private boolean isYielding() {
    return Arrays.stream(thread.getStackTrace())
        .limit(2)
        .anyMatch(frame -> frame.getMethodName().equals("yield"));
  }

  private AssertionError unexpected(String expected) {
    String actual = failure == null ? "returned " + result : "threw " + failure;
    return new AssertionError(thread.getName() + " should " + expected + " but " + actual, failure);
  }

  private void await(CountDownLatch latch) {
    try {
      if (!latch.await(LIMIT.toNanos(), NANOSECONDS)) {
        throw new Hang(describe(thread, "did not finish its call"));
      }
    } catch (InterruptedException e) {
      throw new AssertionError(describe(thread, "was in its call when the test was stopped"), e);
    }
  }
}
