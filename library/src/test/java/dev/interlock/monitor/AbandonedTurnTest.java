package dev.interlock.monitor;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A woken waiter that gives up must wake the next itself: there may be no later leave to do it. */
@Tag("Monitor")
class AbandonedTurnTest extends ConcurrentTest {
  private final Monitor monitor = new Monitor(Waiting.PARK);
  private boolean open;
  private volatile boolean evaluating;
  private volatile boolean quitterIsGone;

  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  void theNextWaiterEntersAlthoughTheOccupantOnlyGoesToSleep() {
    Call<Void> quitter = a.queue(() -> pass(() -> open));
    Call<Void> stayer = b.queue(() -> pass(() -> open));
    d.run(monitor::enter);
    Call<Void> occupant = c.queue(() -> pass(this::falseOnceTheQuitterIsGone));
    d.run(
        () -> {
          open = true;
          monitor.leave();
        });
    occupant.until(() -> evaluating);
    assertTrue(monitor.hasQueuedThread(a.thread()));

    a.interrupt();
    quitter.fails(InterruptedException.class);
    quitterIsGone = true;
    stayer.join();
    assertFalse(occupant.isDone());
  }

  private boolean falseOnceTheQuitterIsGone() {
    evaluating = true;
    eventually(() -> quitterIsGone);
    return false;
  }

  private void pass(BooleanSupplier guard) throws InterruptedException {
    monitor.enterWhen(guard);
    monitor.leave();
  }
}
