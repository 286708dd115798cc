package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;

import dev.interlock.lock.MorrisMutex;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;

@Tag("MorrisMutex")
class MorrisMutexWeakTest extends RoomScenarios {
  @Override
  List<Door> doors() {
    return Collections.nCopies(3, Door.exclusive(new MorrisMutex(anyWaiting())));
  }
}
