package dev.interlock.modelcheck.explore;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;

/** One wait in each of its {@link Form}s, so that a scenario can choose among them. */
public record Wait(
    Action uninterruptibly, Action interruptibly, Timed timed, Callable<Boolean> immediately) {
  /** A timed form, which returns whether it succeeded. */
  @FunctionalInterface
  public interface Timed {
    boolean call(Duration timeout) throws Exception;
  }

  /** A timed form that returns a result, or null if it gives up. */
  @FunctionalInterface
  public interface TimedResult<T> {
    T call(Duration timeout) throws Exception;
  }

  /** Describes a wait that has no try form but a time-out of zero. */
  public Wait(Action uninterruptibly, Action interruptibly, Timed timed) {
    this(uninterruptibly, interruptibly, timed, () -> timed.call(Duration.ZERO));
  }

  /** Describes a wait for a result, which goes to the receiver if the wait succeeds. */
  public static <T> Wait of(
      Consumer<T> receiver,
      Callable<T> uninterruptibly,
      Callable<T> interruptibly,
      TimedResult<T> timed,
      Callable<T> immediately) {
    return new Wait(
        () -> receiver.accept(requireNonNull(uninterruptibly.call())),
        () -> receiver.accept(requireNonNull(interruptibly.call())),
        timeout -> deliver(timed.call(timeout), receiver),
        () -> deliver(immediately.call(), receiver));
  }

  /** Describes the wait for a lock. */
  public static Wait of(Lock lock) {
    return new Wait(
        lock::lock,
        lock::lockInterruptibly,
        timeout -> lock.tryLock(timeout.toNanos(), NANOSECONDS),
        lock::tryLock);
  }

  private static <T> boolean deliver(T result, Consumer<T> receiver) {
    if (result != null) {
      receiver.accept(result);
    }
    return result != null;
  }
}
