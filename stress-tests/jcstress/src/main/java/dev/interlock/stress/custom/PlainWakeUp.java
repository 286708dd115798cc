package dev.interlock.stress.custom;

import dev.interlock.stress.lock.WakeUp;
import java.util.List;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A {@link WakeUp} that needs no {@code tryLock()}. A lock that is left stuck hangs the test. */
abstract class PlainWakeUp extends WakeUp {
  private final Sides sides;

  PlainWakeUp(Sides sides) {
    super(sides.first(), sides.second());
    this.sides = sides;
  }

  @SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
  final void passEachSide(LL_Result result) {
    for (Lock side : List.of(sides.first(), sides.second())) {
      side.lock();
      side.unlock();
    }
    result.r2 = "free";
  }
}
