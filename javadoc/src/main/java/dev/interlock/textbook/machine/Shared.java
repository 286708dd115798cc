package dev.interlock.textbook.machine;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/** A volatile variable with an atomic exchange. */
public final class Shared<T> {
  private final AtomicReference<T> value;

  public Shared(T initial) {
    value = new AtomicReference<>(initial);
  }

  public T get() {
    Scheduler.active().ifPresent(scheduler -> scheduler.beforeRead(this));
    return peek();
  }

  public void set(T next) {
    Scheduler.active().ifPresent(scheduler -> scheduler.beforeWrite(this, next));
    value.set(next);
  }

  /** Stores a value and returns the one before it, in one indivisible step. */
  public T exchange(T next) {
    Scheduler.active().ifPresent(scheduler -> scheduler.beforeExchange(this, next));
    return value.getAndSet(next);
  }

  T peek() {
    return Objects.requireNonNull(value.get());
  }

  @Override
  public String toString() {
    return peek().toString();
  }
}
