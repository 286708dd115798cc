package dev.interlock.testkit;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.extension.ConditionEvaluationResult.disabled;
import static org.junit.jupiter.api.extension.ConditionEvaluationResult.enabled;

import dev.interlock.testing.Cast;
import dev.interlock.testing.Eventually;
import dev.interlock.testing.Hang;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.TestAbortedException;

/**
 * Oversees each test of a suite. It words a failure, and after a hang skips the rest of the suite,
 * where most tests would wait as long to show the same fault.
 */
final class Referee
    implements BeforeEachCallback,
        TestExecutionExceptionHandler,
        AfterEachCallback,
        ExecutionCondition {
  private static final ExtensionContext.Namespace HANGS =
      ExtensionContext.Namespace.create(Referee.class);

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    Object hung = suiteOf(context).getStore(HANGS).get(HANGS);
    return hung == null ? enabled("nothing has hung") : disabled(hung + " has hung");
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    Suite suite = (Suite) context.getRequiredTestInstance();
    context
        .getConfigurationParameter("test.race.millis", Long::parseLong)
        .ifPresent(millis -> suite.longestRace = Duration.ofMillis(millis));
  }

  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable thrown)
      throws Throwable {
    Method test = context.getRequiredTestMethod();
    if (thrown instanceof TestAbortedException || !isOurs(test)) {
      throw thrown;
    }
    String expected = test.getName().replaceAll("(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
    String text =
        "Broken guarantee: " + guaranteesOf(test) + "\nExpected: " + expected + "\nSeen: ";
    if (thrown instanceof Hang || thrown instanceof TimeoutException) {
      suiteOf(context).getStore(HANGS).put(HANGS, test.getName());
      text += describeHang(thrown, castOf(context));
    } else {
      text += thrown instanceof AssertionError ? thrown.getMessage() : thrown.toString();
    }
    throw new AssertionError(text, thrown);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    boolean failed =
        context
            .getExecutionException()
            .filter(e -> !(e instanceof TestAbortedException))
            .isPresent();
    if (failed) {
      castOf(context).dismiss();
    } else {
      castOf(context).close();
    }
  }

  private static String describeHang(Throwable hang, Cast cast) {
    String message = String.valueOf(hang.getMessage());
    if (hang instanceof Hang) {
      String stacks = cast.stacks();
      // The message has the stack of a thread that is not an actor, if that is the one that hangs.
      String what = stacks.isEmpty() ? message : message.lines().findFirst().orElse("");
      return "a hang of " + Eventually.LIMIT.toSeconds() + " s: " + what + "\n" + stacks;
    }
    // JUnit stopped the test's own thread, whose stack is that of the cause.
    Throwable where = hang.getCause() == null ? hang : hang.getCause();
    return "a hang: "
        + message
        + Arrays.stream(where.getStackTrace()).map(frame -> "\n    in " + frame).collect(joining())
        + "\n"
        + cast.stacks();
  }

  /** A test without a tag checks the interface's own rules. */
  private static String guaranteesOf(Method test) {
    Class<?> suite = test.getDeclaringClass();
    String tags =
        Stream.of(suite.getAnnotationsByType(Tag.class), test.getAnnotationsByType(Tag.class))
            .flatMap(Arrays::stream)
            .map(Tag::value)
            .collect(joining(", "));
    return tags.isEmpty()
        ? "the contract of " + suite.getSimpleName().replace("Contract", "")
        : tags;
  }

  /** A user may add tests to a class that extends a suite. */
  private static boolean isOurs(Method test) {
    return test.getDeclaringClass().getSuperclass() == Suite.class;
  }

  private static Cast castOf(ExtensionContext context) {
    return ((Suite) context.getRequiredTestInstance()).cast;
  }

  /** Returns the context of the outermost suite that a test or class belongs to. */
  private static ExtensionContext suiteOf(ExtensionContext context) {
    return context
        .getParent()
        .filter(parent -> parent.getTestClass().filter(Suite.class::isAssignableFrom).isPresent())
        .map(Referee::suiteOf)
        .orElse(context);
  }
}
