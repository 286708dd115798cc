package dev.interlock.modelcheck.explore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.faulty.FaultyCounter;
import dev.interlock.faulty.FaultyLatch;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Shows on small faulty classes that each kind of fault that the scenarios look for is found. */
final class ExplorerFrayTest {
  @Test
  void switchesAtAcquireAndRelease() {
    assertFound(
        "expected: <2> but was: <1>",
        run -> {
          FaultyCounter counter = new FaultyCounter();
          run.start("other", counter::addThroughHandle);
          counter.addThroughHandle();
          run.joinAll();
          assertEquals(2, counter.count());
        });
  }

  @Test
  void switchesAtPlainFields() {
    assertFound(
        "expected: <2> but was: <1>",
        run -> {
          FaultyCounter counter = new FaultyCounter();
          run.start("other", counter::addPlainly);
          counter.addPlainly();
          run.joinAll();
          assertEquals(2, counter.count());
        });
  }

  @Test
  void findsALostWakeUp() {
    assertFound("DeadlockException", run -> raceALatch(run, FaultyLatch::await));
  }

  @Test
  void findsALostWakeUpThatATimerWouldHide() {
    assertFound("lost wake-up", run -> raceALatch(run, FaultyLatch::awaitOnATimer));
  }

  @Test
  @SuppressWarnings("ThreadPriorityCheck") // The endless yielding is the fault.
  void findsALivelock() {
    assertFound(
        "livelock",
        run ->
            run.start(
                "spinner",
                () -> {
                  while (true) {
                    Thread.yield();
                  }
                }));
  }

  @Test
  void findsASwallowedInterrupt() {
    assertFound(
        "swallowed",
        run ->
            run.interruptSoon(
                run.start(
                    "swallower",
                    () -> {
                      run.pause();
                      Thread.interrupted();
                    })));
  }

  private static void raceALatch(Run run, Consumer<FaultyLatch> await) {
    FaultyLatch latch = new FaultyLatch();
    run.start("waiter", () -> await.accept(latch));
    run.start("opener", latch::open);
  }

  private static void assertFound(String symptom, Explorer.Scenario scenario) {
    String report =
        assertThrows(AssertionError.class, () -> Explorer.explore(scenario, 5_000)).getMessage();
    assertTrue(report.contains(symptom), report);
  }
}
