package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever has {@code hold} has its other forms too, all spelled alike. */
class HoldFormsTest {
  static List<Method> holds() throws Exception {
    List<Method> holds = new ArrayList<>();
    for (Class<?> type : LibraryClasses.exported()) {
      Stream.of(type.getDeclaredMethods())
          .filter(method -> method.getName().equals("hold"))
          .forEach(holds::add);
    }
    return holds;
  }

  @ParameterizedTest
  @MethodSource("holds")
  void hasEveryForm(Method hold) throws Exception {
    List<Class<?>> interruptible = List.of(InterruptedException.class);
    assertForm(hold, "hold", interruptible);
    assertForm(hold, "holdUninterruptibly", List.of());
    assertForm(hold, "tryHold", List.of());
    assertForm(hold, "tryHold", interruptible, Duration.class);
    assertForm(hold, "tryHold", interruptible, long.class, TimeUnit.class);
  }

  private static void assertForm(
      Method hold, String name, List<Class<?>> thrown, Class<?>... timeOut) throws Exception {
    Class<?>[] parameters =
        Stream.concat(Stream.of(hold.getParameterTypes()), Stream.of(timeOut))
            .toArray(Class<?>[]::new);
    Method form = hold.getDeclaringClass().getMethod(name, parameters);
    assertEquals(Hold.class, form.getReturnType(), form::toString);
    assertEquals(thrown, List.of(form.getExceptionTypes()), form::toString);
  }
}
