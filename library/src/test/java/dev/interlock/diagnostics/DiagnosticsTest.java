package dev.interlock.diagnostics;

import static dev.interlock.testing.Messages.assertMentions;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.Hold;
import dev.interlock.lock.SleepLock;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.testing.ForkedJvm;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;

/** Checked mode and the recorder belong to a whole JVM, so these tests start their own. */
@Timeout(120)
class DiagnosticsTest {
  private static final String CHECKED = "-Dinterlock.checked=true";
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  @TestFactory
  Stream<DynamicTest> deadlocks() throws Exception {
    return Scenarios.fork(DeadlockScenarios.class, CHECKED, QUICK_START);
  }

  @TestFactory
  Stream<DynamicTest> slowInspections() throws Exception {
    return Scenarios.fork(SlowInspectionScenarios.class, CHECKED, QUICK_START);
  }

  @TestFactory
  Stream<DynamicTest> abandonedLocks() throws Exception {
    return Scenarios.fork(AbandonmentScenarios.class, CHECKED, QUICK_START);
  }

  @TestFactory
  Stream<DynamicTest> lockOrder() throws Exception {
    // A scenario measures the heap, so a full collection must not leave dead objects in place.
    return Scenarios.fork(
        OrderScenarios.class, CHECKED, QUICK_START, "-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0");
  }

  @TestFactory
  Stream<DynamicTest> upgrades() throws Exception {
    return Scenarios.fork(UpgradeScenarios.class, CHECKED, QUICK_START);
  }

  @TestFactory
  Stream<DynamicTest> keys() throws Exception {
    return Scenarios.fork(KeyScenarios.class, CHECKED, QUICK_START);
  }

  @TestFactory
  Stream<DynamicTest> rings() throws Exception {
    return Scenarios.fork(RingScenarios.class, CHECKED, QUICK_START);
  }

  @TestFactory
  Stream<DynamicTest> events() throws Exception {
    return Scenarios.fork(EventScenarios.class, QUICK_START);
  }

  @Test
  void withJavaBaseAloneWaitsWorkAndReportsGoToTheLogger() throws Exception {
    assertMentions(
        ForkedJvm.run(List.of(CHECKED, "--limit-modules=java.base"), Program.class),
        "checked true, recorder false",
        "opposite orders",
        "SleepLock \"x\"",
        "waited true");
  }

  @Test
  void aProgramThatUsesNeitherStartsNeither() throws Exception {
    String output = ForkedJvm.run(List.of("-verbose:class"), Program.class);
    assertMentions(output, "checked false, recorder true", "waited true", "jfr.Recorder");
    for (String sign : List.of("opposite orders", "jdk.jfr.internal", "WaitEvent", "OrderGraph")) {
      assertFalse(output.contains(sign), sign);
    }
  }

  @Test
  void aNullHandlerIsRefused() {
    assertThrows(NullPointerException.class, () -> CheckedMode.setHandler(null));
  }

  static final class Program {
    public static void main(String[] arguments) throws InterruptedException {
      boolean recorder = ModuleLayer.boot().findModule("jdk.jfr").isPresent();
      System.out.println("checked " + CheckedMode.isEnabled() + ", recorder " + recorder);
      SleepLock x = new SleepLock().named("x");
      SleepLock y = new SleepLock().named("y");
      for (List<SleepLock> order : List.of(List.of(x, y), List.of(y, x))) {
        try (Hold outer = order.get(0).hold();
            Hold inner = order.get(1).hold()) {
          System.out.println("waited " + !new FifoSemaphore(0).tryAcquire(25, MILLISECONDS));
        }
      }
    }
  }
}
