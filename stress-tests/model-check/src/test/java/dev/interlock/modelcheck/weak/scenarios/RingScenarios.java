package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What every ring must pass. */
abstract class RingScenarios extends PipeScenarios {
  /** More than a one-to-one ring moves before it stops fencing. */
  private static final int BURST = 130;

  @Test
  @Tag("wake-up")
  void wakesASleeperAfterABurst() throws Throwable {
    Pipe pipe = newPipe(/* shared= */ false);
    for (int i = oneOf(0, 1, 2, 3, 4); i < BURST; i++) {
      assertTrue(pipe.put(1, Form.TRY));
      assertEquals(1, pipe.take(Form.TRY));
    }
    stream(pipe, 4, Form.INTERRUPTIBLE);
  }
}
