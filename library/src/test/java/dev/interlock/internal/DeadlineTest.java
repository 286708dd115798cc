package dev.interlock.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeadlineTest {
  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0})
  void noTimeHasRunOutAlready(long nanos) {
    assertEquals(Outcome.TIMED_OUT, Deadline.after(nanos).reasonToGiveUp());
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MAX_VALUE, Long.MAX_VALUE - 1, Long.MAX_VALUE / 2})
  void aVeryLongTimeLastsACentury(long nanos) {
    Deadline deadline = Deadline.after(nanos);
    assertNull(deadline.reasonToGiveUp());
    assertTrue(deadline.remainingNanos() > TimeUnit.DAYS.toNanos(36_525));
  }

  @Test
  void anInterruptComesBeforeTheTimeAndStaysSetUntilItIsThrown() {
    Thread.currentThread().interrupt();
    assertNull(Deadline.UNINTERRUPTIBLE.reasonToGiveUp());
    assertEquals(Outcome.INTERRUPTED, Deadline.INTERRUPTIBLE.reasonToGiveUp());
    assertEquals(Outcome.INTERRUPTED, Deadline.after(0).reasonToGiveUp());
    assertThrows(InterruptedException.class, Outcome.INTERRUPTED::orThrow);
    assertFalse(Thread.interrupted());
  }
}
