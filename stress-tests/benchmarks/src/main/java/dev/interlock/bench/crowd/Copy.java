package dev.interlock.bench.crowd;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;

/**
 * A private copy of a {@link Turn}'s code. The JIT profiles and compiles it apart from the other
 * copies, so its calls inline as they would in a program that uses one kind of lock.
 */
final class Copy {
  private final Constructor<?> constructor;

  /** Copies a top-level class that has one constructor and no lambdas. */
  Copy(Class<? extends Turn> original) {
    try (InputStream code = original.getResourceAsStream(original.getSimpleName() + ".class")) {
      byte[] bytes = requireNonNull(code).readAllBytes();
      Class<?> copy = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      constructor = copy.getDeclaredConstructors()[0];
    } catch (IOException | IllegalAccessException e) {
      throw new IllegalStateException("Cannot copy " + original, e);
    }
  }

  Turn create(Object... arguments) {
    try {
      return (Turn) constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot call " + constructor, e);
    }
  }
}
