package dev.interlock.monitor;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Optional;
import java.util.concurrent.locks.Lock;

/**
 * Asks a lock how many holds the current thread has. {@link Lock} has no method for that, but the
 * reentrant locks of the JDK and of this library all call it {@code getHoldCount}.
 */
final class HoldCounts {
  private static final ClassValue<Optional<MethodHandle>> GETTERS =
      new ClassValue<>() {
        @Override
        protected Optional<MethodHandle> computeValue(Class<?> type) {
          try {
            return Optional.of(
                MethodHandles.publicLookup()
                    .findVirtual(type, "getHoldCount", MethodType.methodType(int.class))
                    .asType(MethodType.methodType(int.class, Object.class)));
          } catch (NoSuchMethodException | IllegalAccessException e) {
            // A class that is not public may still inherit the method from one that is.
            Class<?> parent = type.getSuperclass();
            return parent == null ? Optional.empty() : get(parent);
          }
        }
      };

  private HoldCounts() {}

  /** Returns the current thread's holds, or 1 for a lock that does not say. */
  static int of(Lock lock) {
    Optional<MethodHandle> getter = GETTERS.get(lock.getClass());
    try {
      return getter.isPresent() ? (int) getter.get().invokeExact((Object) lock) : 1;
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new UndeclaredThrowableException(checked);
    }
  }
}
