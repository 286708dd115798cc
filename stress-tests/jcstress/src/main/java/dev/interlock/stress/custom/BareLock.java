package dev.interlock.stress.custom;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;

/**
 * A textbook's lock as a {@link Lock}. It has only {@code lock()} and {@code unlock()}, or, if it
 * is for two threads, {@code lock(int)} and {@code unlock(int)} that take 0 or 1.
 */
record BareLock(MethodHandle enter, MethodHandle leave, Object target, int side) implements Lock {
  /** Returns what makes an object of this class into a lock for each actor. */
  static Function<Object, Sides> adapterFor(Class<?> type) throws ReflectiveOperationException {
    MethodHandle enter = find(type, "lock");
    MethodHandle leave = find(type, "unlock");
    return target ->
        new Sides(new BareLock(enter, leave, target, 0), new BareLock(enter, leave, target, 1));
  }

  private static MethodHandle find(Class<?> type, String name) throws ReflectiveOperationException {
    MethodHandle handle;
    try {
      handle = MethodHandles.dropArguments(handleOf(type.getMethod(name)), 1, int.class);
    } catch (NoSuchMethodException noPlainForm) {
      try {
        handle = handleOf(type.getMethod(name, int.class));
      } catch (NoSuchMethodException neither) {
        throw new InstantiationException(
            "it does not implement %s, and has no public %s() or %2$s(int)"
                .formatted(Lock.class.getName(), name));
      }
    }
    return handle.asType(MethodType.methodType(void.class, Object.class, int.class));
  }

  private static MethodHandle handleOf(Method method) throws IllegalAccessException {
    method.trySetAccessible();
    return MethodHandles.lookup().unreflect(method);
  }

  @Override
  public void lock() {
    call(enter);
  }

  @Override
  public void unlock() {
    call(leave);
  }

  private void call(MethodHandle method) {
    try {
      method.invokeExact(target, side);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new IllegalStateException(checked);
    }
  }

  @Override
  public void lockInterruptibly() {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean tryLock() {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Condition newCondition() {
    throw new UnsupportedOperationException();
  }
}
