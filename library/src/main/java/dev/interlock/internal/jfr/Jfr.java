package dev.interlock.internal.jfr;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Finds the parts of {@code jdk.jfr} by name. jdeps does not resolve an optional module, so it
 * would refuse the jar if a class here were compiled against one of them.
 */
final class Jfr {
  private Jfr() {}

  /** Returns a class of the module, or throws a {@link LinkageError} if it is absent. */
  static Class<?> type(String name) {
    try {
      return Class.forName("jdk.jfr.".concat(name), false, Jfr.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new LinkageError(name, e);
    }
  }

  /** Returns a public method, with {@code Object} for each reference type in its signature. */
  static MethodHandle method(String type, String name, Class<?>... parameters) {
    try {
      MethodHandle method =
          MethodHandles.publicLookup().unreflect(type(type).getMethod(name, parameters));
      MethodType erased = method.type().erase();
      return method.asType(erased);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  /** Returns what a call of such a method threw, as an error that leaves a wait unharmed. */
  static Error failure(Throwable thrown) {
    return thrown instanceof VirtualMachineError error
        ? error
        : new LinkageError("the flight recorder failed", thrown);
  }
}
