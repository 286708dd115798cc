package dev.interlock.modelcheck.weak;

import dev.interlock.modelcheck.Depth;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.platform.commons.support.ReflectionSupport;

/** A test method, to be run in its class's rewritten twin, once for each seed. */
record Scenario(String name, Run.Action action) {
  static final long FIRST_SEED = Long.getLong("weak.seed", 1);
  static final int SEEDS = Depth.times(Integer.getInteger("weak.seeds", 400));

  static Scenario of(Class<?> type, String methodName) {
    Class<?> twin = RewritingLoader.twinOf(type);
    Method method = ReflectionSupport.findMethod(twin, methodName).orElseThrow();
    Constructor<?> constructor = twin.getDeclaredConstructors()[0];
    method.setAccessible(true);
    constructor.setAccessible(true);
    return new Scenario(
        type.getName().replaceAll(".*[.]", "") + "#" + methodName,
        () -> {
          try {
            method.invoke(constructor.newInstance());
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        });
  }

  /** Runs every seed, and throws for the first that fails. */
  void check() throws InterruptedException {
    List<String> first = outline(check(FIRST_SEED));
    for (int i = 1; i < SEEDS; i++) {
      check(FIRST_SEED + i);
    }
    if (!first.equals(outline(check(FIRST_SEED)))) {
      throw new AssertionError(name + " depends on more than its seed, so none would replay it");
    }
  }

  /** Runs one seed, and returns its accesses. */
  List<Access> check(long seed) throws InterruptedException {
    Execution execution = new Execution(seed);
    Failure failure = execution.run(action);
    if (failure != null) {
      throw new AssertionError(
          "%s\nReplay %s with -Dweak.seed=%d"
              .formatted(failure.explain(execution.memory.history), name, seed),
          failure.cause());
    }
    return execution.memory.history;
  }

  private static List<String> outline(List<Access> history) {
    return history.stream()
        .filter(access -> access.mode != Mode.PLAIN)
        .map(access -> access.thread + " " + access.site.number + " " + (access.missed != null))
        .toList();
  }
}
