package dev.interlock.diagnostics;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.TestAbortedException;

/** Tests that need JVM options. Each public method of a subclass is one; they share a fork. */
abstract class Scenarios extends ConcurrentTest {
  /** What the handler has been given in this scenario. */
  final List<Report> reports = new CopyOnWriteArrayList<>();

  /** Runs the scenarios in a new JVM, and returns a test for the result of each. */
  static Stream<DynamicTest> fork(Class<? extends Scenarios> type, String... options)
      throws IOException, InterruptedException {
    String output = ForkedJvm.run(List.of(options), Scenarios.class, type.getName());
    return scenariosOf(type).stream()
        .map(Method::getName)
        .map(
            name ->
                dynamicTest(
                    name,
                    () -> {
                      List<String> lines = output.lines().toList();
                      assumeFalse(lines.contains("skipped " + name));
                      assertTrue(lines.contains("passed " + name), () -> name + " in\n" + output);
                    }));
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Class<? extends Scenarios> type = Class.forName(arguments[0]).asSubclass(Scenarios.class);
    for (Method scenario : scenariosOf(type)) {
      Scenarios instance = type.getDeclaredConstructor().newInstance();
      CheckedMode.setHandler(instance.reports::add);
      instance.createActors();
      try {
        scenario.invoke(instance);
        instance.closeActors();
        System.out.println("passed " + scenario.getName());
      } catch (InvocationTargetException e) {
        boolean skipped = e.getCause() instanceof TestAbortedException;
        System.out.println((skipped ? "skipped " : "FAILED ") + scenario.getName());
        if (!skipped) {
          e.getCause().printStackTrace(System.out);
        }
      }
    }
  }

  private static List<Method> scenariosOf(Class<?> type) {
    return Stream.of(type.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
        .sorted(Comparator.comparing(Method::getName))
        .toList();
  }
}
