package dev.interlock.testkit;

import static dev.interlock.testkit.Trait.FIFO;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.interlock.testing.Eventually;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** A right class passes, and a wrong one fails with a message that says what is wrong. */
class HomemadeClassesTest {
  @Nested
  class TicketLock extends LockContract {
    TicketLock() {
      super(Homemade.Ticket::new, FIFO);
    }
  }

  @Test
  void aLockThatTestsAndThenSetsFails() {
    TestExecutionSummary summary =
        run(Joined.TestThenSet.class, "twoThreadsThatAskAtTheSameInstantGoInOneByOne");
    assumeTrue(summary.getTestsAbortedCount() == 0, "the race needs two free CPUs");
    assertMentions(summary, "Broken guarantee: exclusion", "two threads held the lock at once");
  }

  @Test
  void aLockThatServesTheNewestFailsItsPromiseOfOrder() {
    assertFails(
        Joined.Stack.class,
        "servesEveryFormInTheOrderOfArrival",
        "Broken guarantee: fifo",
        "Expected: serves every form in the order of arrival",
        "but was: <[2, 1, 0]>");
  }

  @Test
  void aLockThatAnyoneCanUnlockFailsItsPromiseOfOwnership() {
    assertFails(
        Joined.Stack.class,
        "aForeignUnlockThrowsAndHasNoEffect",
        "Broken guarantee: ownership",
        "should throw IllegalMonitorStateException");
  }

  @Test
  void aWriterThatLetsReadersInFails() {
    assertFails(
        Joined.TwoLocks.class,
        "aReaderThatGivesUpIsNotCounted",
        "Broken guarantee: cancellation",
        "actor-B should wait but returned");
  }

  @Test
  void aConditionThatRefusesTheHolderFails() {
    assertFails(
        Joined.Conditions.class,
        "signalAllWakesEveryWaiter",
        "Broken guarantee: conditions, wake-up",
        "IllegalMonitorStateException");
  }

  @Test
  void aQueueThatDropsElementsFails() {
    assertFails(
        Joined.DroppingQueue.class,
        "holdsExactlyItsCapacity",
        "Broken guarantee: capacity",
        "a full queue took an element");
  }

  @Test
  void aHangEndsWithTheStacksAndSkipsTheRestOfTheSuite() {
    TestExecutionSummary summary =
        run(Joined.NeverWakes.class, "waitsUntilTheHolderUnlocks|ignoresAStrayUnpark");
    assertEquals(1, summary.getTestsFailedCount());
    assertEquals(1, summary.getContainersSkippedCount());
    assertMentions(
        summary,
        "Seen: a hang of " + Eventually.LIMIT.toSeconds() + " s",
        "actor-B is in its call (WAITING)",
        "NeverWakes.lock(");
  }

  private static void assertFails(Class<?> suite, String test, String... parts) {
    assertMentions(run(suite, test), parts);
  }

  private static void assertMentions(TestExecutionSummary summary, String... parts) {
    assertTrue(summary.getTestsFailedCount() > 0, "nothing failed");
    String message = summary.getFailures().get(0).getException().getMessage();
    List.of(parts).forEach(part -> assertTrue(message.contains(part), message));
  }

  /** Runs the tests of a suite whose names match. */
  private static TestExecutionSummary run(Class<?> suite, String names) {
    PostDiscoveryFilter byName =
        test ->
            FilterResult.includedIf(
                test.getSource().orElse(null) instanceof MethodSource method
                    && method.getMethodName().matches(names));
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectClass(suite))
                .filters(byName)
                .configurationParameter(
                    "junit.jupiter.conditions.deactivate", "org.junit.*DisabledCondition")
                .build(),
            listener);
    return listener.getSummary();
  }
}
