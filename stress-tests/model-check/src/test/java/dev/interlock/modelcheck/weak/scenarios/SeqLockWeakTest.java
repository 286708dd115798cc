package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.readwrite.SeqLock;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SeqLock")
class SeqLockWeakTest extends RoomScenarios {
  private final SeqLock lock = new SeqLock(anyWaiting());
  private final Pair pair = new Pair();

  @Override
  List<Door> doors() {
    return Collections.nCopies(3, Door.exclusive(lock.writeLock()));
  }

  @Test
  @Tag("consistency")
  void noTornReadValidates() throws Throwable {
    together(
        this::writeTwice,
        () -> {
          for (int i = 0; i < 2; i++) {
            long stamp = lock.beginRead();
            int seen = pair.guess();
            assertFalse(lock.validate(stamp) && seen < 0, "a torn read validated");
          }
        });
  }

  @Test
  @Tag("consistency")
  @Tag("visibility")
  void aReadFunctionSeesAWholeWriteAndAllBeforeIt() throws Throwable {
    Data earlier = new Data();
    together(
        () -> {
          earlier.value = 1;
          writeTwice();
        },
        () -> {
          int seen = either() ? lock.read(pair::guess) : lock.readInt(pair::guess);
          assertTrue(seen >= 0, "a torn read was returned");
          assertTrue(seen == 0 || earlier.value == 1);
        });
  }

  private void writeTwice() {
    lock.write(pair::advance);
    lock.write(pair::advance);
  }
}
