package dev.interlock.faults;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.util.Optional;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs JUnit tests, and ends the JVM at the first that fails.
 *
 * <p>An argument is a class from its family on, such as {@code lock.SpinLockTest} or {@code
 * lock.SpinLockTest$Contract}, optionally with {@code #method}. The exit status is 0 if all passed,
 * 1 after a line that begins with "FAILED", and 2 if an argument ran no test.
 */
public final class FirstFailure implements TestExecutionListener {
  private static final String ROOT = "dev.interlock.";

  private int passed;

  private FirstFailure() {}

  /** Runs the tests that the arguments name, in order. */
  public static void main(String[] args) {
    for (String name : args) {
      FirstFailure listener = new FirstFailure();
      listener.run(name);
      if (listener.passed == 0) {
        end(2, "No test ran for " + name);
      }
    }
    end(0, "All passed");
  }

  private void run(String name) {
    String[] parts = name.split("#", 2);
    PostDiscoveryFilter byMethod =
        test ->
            FilterResult.includedIf(
                parts.length == 1
                    || method(test.getSource())
                        .filter(method -> method.getMethodName().equals(parts[1]))
                        .isPresent());
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectClass(ROOT + parts[0]))
                .filters(byMethod)
                .configurationParameter("junit.jupiter.execution.timeout.default", "60 s")
                .configurationParameter(
                    "junit.jupiter.execution.timeout.thread.mode.default", "SEPARATE_THREAD")
                .build(),
            this);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    if (result.getStatus() == TestExecutionResult.Status.FAILED) {
      result.getThrowable().ifPresent(thrown -> thrown.printStackTrace(System.out));
      String name =
          method(test.getSource())
              .map(method -> method.getClassName().replace(ROOT, "") + "#" + method.getMethodName())
              .orElse(test.getDisplayName());
      String reason = result.getThrowable().map(Throwable::getMessage).orElse("");
      end(1, "\nFAILED  " + name + " (" + reason.lines().findFirst().orElse("") + ")");
    } else if (test.isTest() && result.getStatus() == TestExecutionResult.Status.SUCCESSFUL) {
      passed++;
    }
  }

  private static Optional<MethodSource> method(Optional<TestSource> source) {
    return source.filter(MethodSource.class::isInstance).map(MethodSource.class::cast);
  }

  /** Halts, because a faulty library may have left threads that will never end. */
  private static void end(int status, String message) {
    System.out.println(message);
    System.out.flush();
    Runtime.getRuntime().halt(status);
  }
}
