package dev.interlock.modelcheck.weak.scenarios;

import dev.interlock.lock.PetersonLock;
import java.util.List;
import org.junit.jupiter.api.Tag;

@Tag("PetersonLock")
class PetersonLockWeakTest extends RoomScenarios {
  @Override
  List<Door> doors() {
    PetersonLock lock = new PetersonLock();
    return List.of(Door.exclusive(lock.left()), Door.exclusive(lock.right()));
  }
}
