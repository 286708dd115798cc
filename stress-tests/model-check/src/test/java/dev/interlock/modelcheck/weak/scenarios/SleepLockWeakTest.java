package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;

import dev.interlock.lock.SleepLock;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepLock")
class SleepLockWeakTest extends RoomScenarios {
  private final SleepLock lock = new SleepLock(either(), anyWaiting());

  @Override
  List<Door> doors() {
    return Collections.nCopies(3, Door.exclusive(lock));
  }

  @Test
  @Tag("conditions")
  @Tag("cancellation")
  void aSignalReachesAWaiterThatStays() {
    Signals.reachAWaiterThatStays(lock);
  }
}
