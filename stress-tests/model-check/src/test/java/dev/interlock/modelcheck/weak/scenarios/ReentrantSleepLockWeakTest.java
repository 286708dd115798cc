package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;

import dev.interlock.lock.ReentrantSleepLock;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ReentrantSleepLock")
class ReentrantSleepLockWeakTest extends RoomScenarios {
  private final ReentrantSleepLock lock = new ReentrantSleepLock(either(), anyWaiting());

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
