package dev.interlock;

import dev.interlock.testing.Timeouts;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The five ways to get a {@link Hold}. They share no interface, so they are found by name. */
enum HoldForm {
  HOLD,
  UNINTERRUPTIBLY,
  TRY,
  TIMED,
  DURATION;

  boolean isInterruptible() {
    return this == HOLD || isTimed();
  }

  boolean isTimed() {
    return this == TIMED || this == DURATION;
  }

  boolean isTry() {
    return this == TRY || isTimed();
  }

  /** Returns this form of a {@code hold} method: it has the same parameters, then its time-out. */
  Method of(Class<?> type, Class<?>... leading) throws NoSuchMethodException {
    List<Class<?>> parameters = new ArrayList<>(List.of(leading));
    if (this == TIMED) {
      parameters.addAll(List.of(long.class, TimeUnit.class));
    } else if (this == DURATION) {
      parameters.add(Duration.class);
    }
    String name = isTry() ? "tryHold" : this == HOLD ? "hold" : "holdUninterruptibly";
    return type.getMethod(name, parameters.toArray(Class<?>[]::new));
  }

  /** Calls this form of a {@code hold} method. Only the timed forms use the time-out. */
  Hold call(Object target, List<?> leading, Timeouts timeout) throws Exception {
    List<Object> arguments = new ArrayList<>(leading);
    if (this == TIMED) {
      arguments.addAll(List.of(timeout.amount, timeout.unit));
    } else if (this == DURATION) {
      arguments.add(timeout.duration);
    }
    Class<?> type = target instanceof HoldableLock ? HoldableLock.class : target.getClass();
    Class<?>[] types =
        leading.stream()
            .map(x -> x instanceof Integer ? int.class : Object.class)
            .toArray(Class<?>[]::new);
    try {
      return (Hold) of(type, types).invoke(target, arguments.toArray());
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof Exception cause ? cause : e;
    }
  }
}
