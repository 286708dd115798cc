package dev.interlock.modelcheck.weak.scenarios;

import dev.interlock.lock.SpinLock;
import java.lang.invoke.VarHandle;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;

@Tag("SpinLock")
class SpinLockWeakTest extends RoomScenarios {
  @Override
  List<Door> doors() {
    return Collections.nCopies(3, Door.exclusive(new SpinLock()));
  }

  @Override
  void afterLeaving() {
    VarHandle.fullFence();
  }
}
