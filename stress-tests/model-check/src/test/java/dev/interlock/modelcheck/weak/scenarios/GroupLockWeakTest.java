package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;

import dev.interlock.lock.GroupLock;
import java.util.List;
import org.junit.jupiter.api.Tag;

@Tag("GroupLock")
class GroupLockWeakTest extends RoomScenarios {
  @Override
  List<Door> doors() {
    GroupLock<String> lock = new GroupLock<>(oneOf(1, 2), anyWaiting());
    Door east = Door.shared(lock.forGroup("east"), "east");
    Door west = Door.shared(lock.forGroup("west"), "west");
    return List.of(east, west, oneOf(east, west));
  }
}
