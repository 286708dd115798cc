package dev.interlock.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Checks that a class can stand in for one of the JDK's. */
public final class DropIn {
  private DropIn() {}

  /** Asserts that ours has each public method of the JDK's, with its result and exceptions. */
  public static void assertHasEveryPublicMethod(Class<?> jdk, Class<?> ours) {
    List<Method> missing =
        Arrays.stream(jdk.getMethods())
            .filter(wanted -> Arrays.stream(ours.getMethods()).noneMatch(m -> fits(m, wanted)))
            .toList();
    assertEquals(List.of(), missing, ours.getSimpleName() + " lacks methods");
  }

  /** Returns the copy that serializing and deserializing makes. */
  @SuppressWarnings("unchecked") // The cast is to the object's own class.
  public static <T extends Serializable> T roundTrip(T object) {
    return (T) object.getClass().cast(deserialize(serialize(object)));
  }

  public static byte[] serialize(Object object) {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    } catch (IOException e) {
      throw new AssertionError("cannot serialize " + object, e);
    }
    return bytes.toByteArray();
  }

  private static Object deserialize(byte[] bytes) {
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError("cannot deserialize", e);
    }
  }

  private static boolean fits(Method ours, Method wanted) {
    return ours.getName().equals(wanted.getName())
        && Arrays.equals(ours.getParameterTypes(), wanted.getParameterTypes())
        && wanted.getReturnType().isAssignableFrom(ours.getReturnType())
        && Modifier.isStatic(ours.getModifiers()) == Modifier.isStatic(wanted.getModifiers())
        && Set.of(ours.getExceptionTypes()).equals(Set.of(wanted.getExceptionTypes()));
  }
}
