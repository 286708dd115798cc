package dev.interlock.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Timeouts;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("Monitor")
@Tag("HoareMonitor")
@SuppressWarnings("MustBeClosedChecker") // Actors take in one call and give back in a later one.
class HoldFormsTest extends ConcurrentTest {
  private static final Timeouts LONGEST = Timeouts.LONGEST;

  static List<AbstractMonitor> monitors() {
    return List.of(new Monitor(), new Monitor(true), new HoareMonitor(), new HoareMonitor(true));
  }

  @Tag("reentrancy")
  @Tag("ownership")
  @ParameterizedTest
  @MethodSource("monitors")
  void eachFormEntersOnceAndOnlyItsThreadLeavesOnce(AbstractMonitor monitor) {
    List<Callable<Hold>> forms =
        List.of(
            monitor::holdUninterruptibly,
            monitor::tryHold,
            () -> monitor.tryHold(Timeouts.ZERO.duration),
            () -> monitor.tryHold(LONGEST.amount, LONGEST.unit));
    for (Callable<Hold> form : forms) {
      Hold outer = a.get(form);
      Hold inner = a.get(form);
      b.fails(IllegalMonitorStateException.class, inner::close);
      a.run(inner::close);
      a.run(inner::close);
      assertEquals(1, a.get(monitor::getOccupiedDepth));
      a.run(outer::close);
      assertFalse(monitor.isOccupied());
    }
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("monitors")
  void aTryThatFailsGivesNull(AbstractMonitor monitor) throws InterruptedException {
    a.run(monitor::enter);
    assertNull(monitor.tryHold());
    for (Timeouts timeout : List.of(Timeouts.MOST_NEGATIVE, Timeouts.ZERO, Timeouts.SHORT)) {
      long start = System.nanoTime();
      assertNull(monitor.tryHold(timeout.duration));
      assertTrue(System.nanoTime() - start >= timeout.nanos());
    }
    assertFalse(monitor.hasQueuedThreads());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("monitors")
  void anInterruptEndsOnlyTheTimedForm(AbstractMonitor monitor) {
    d.run(monitor::enter);
    Call<Hold> quitter = a.queueGet(() -> monitor.tryHold(LONGEST.duration));
    Call<Hold> stayer = b.queueGet(monitor::holdUninterruptibly);
    Call<Hold> timed = c.queueGet(() -> monitor.tryHold(LONGEST.duration));
    a.interrupt();
    b.interrupt();
    quitter.fails(InterruptedException.class);
    stayer.assertStillWaiting();
    d.run(monitor::leave);
    Hold hold = stayer.join();
    assertTrue(stayer.leftInterrupted());
    b.run(hold::close);
    c.run(timed.join()::close);
    assertFalse(monitor.isOccupied());
  }
}
