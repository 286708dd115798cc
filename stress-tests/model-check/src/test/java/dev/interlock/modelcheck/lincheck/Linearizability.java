package dev.interlock.modelcheck.lincheck;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.interlock.modelcheck.Depth;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;

/**
 * Checks with Lincheck that a class's operations, run in three threads, give results that its
 * sequential model could give in some order.
 */
final class Linearizability {
  private static final int SCENARIOS = 10;
  private static final int INTERLEAVINGS = 150;

  private Linearizability() {}

  static void check(Class<?> operations, Class<?> model) {
    options(model).check(operations);
  }

  /** For operations that take the number of their thread, which only those in parallel can. */
  static void checkWithOwners(Class<?> operations, Class<?> model) {
    options(model)
        .minimizeFailedScenario(false) // It would move operations to other threads.
        .actorsBefore(0)
        .actorsAfter(0)
        .actorsPerThread(3)
        .check(operations);
  }

  /** Also fails if an operation has to wait for a thread that has stopped. */
  static void checkNonBlocking(Class<?> operations, Class<?> model) {
    options(model).checkObstructionFreedom(true).check(operations);
  }

  private static ModelCheckingOptions options(Class<?> model) {
    return new ModelCheckingOptions()
        .sequentialSpecification(model)
        // These touch nothing shared, and Lincheck takes their recursion and spinning for
        // livelocks.
        .addGuarantee(
            forClasses("dev.interlock.internal.Threads", "dev.interlock.internal.Backoff")
                .allMethods()
                .ignore())
        .addGuarantee(
            forClasses("dev.interlock.internal.JvmErrors").methods("reserveStack").ignore())
        // It only finds a thread's own cell. Lincheck would follow its map to every thread of the
        // JVM, and try to roll those back between runs.
        .addGuarantee(forClasses("dev.interlock.internal.local.LastingLocal").allMethods().ignore())
        .threads(3)
        .actorsPerThread(2)
        .actorsBefore(2)
        .actorsAfter(2)
        .iterations(Depth.times(SCENARIOS))
        .invocationsPerIteration(INTERLEAVINGS);
  }
}
