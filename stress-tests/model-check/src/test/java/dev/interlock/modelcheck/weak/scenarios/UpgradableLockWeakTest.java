package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.await;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.pauseOften;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.modelcheck.weak.Run.Action;
import dev.interlock.readwrite.SleepReadWriteLock;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepReadWriteLock")
@Tag("upgradable")
@SuppressWarnings("LockNotBeforeTry") // Whatever is thrown ends the execution.
class UpgradableLockWeakTest extends RoomScenarios {
  private final SleepReadWriteLock lock = new SleepReadWriteLock(either(), anyWaiting());
  private final Door read = Door.shared(lock.readLock(), "readers");
  private final Door write = Door.exclusive(lock.writeLock());

  // Each thread asks for the upgradable lock itself, so that they also race to create it.
  private final Door upgradable =
      new Door(form -> Door.exclusive(lock.upgradableLock()).entry().open(form), null);
  private final Door upgrade = new Door(this::upgrade, null);

  @Override
  List<Door> doors() {
    return oneOf(
        List.of(upgradable, upgradable, write),
        List.of(write, upgradable, upgrade),
        List.of(read, upgrade, read),
        List.of(read, upgrade, write),
        List.of(upgrade, read, upgrade));
  }

  /** Takes both locks or neither, and later unlocks them in either order. */
  private @Nullable Hold upgrade(Form form) throws InterruptedException {
    Lock reading = lock.upgradableLock();
    if (!Door.lock(reading, form)) {
      return null;
    }
    boolean upgraded = false;
    try {
      upgraded = Door.lock(lock.writeLock(), form);
    } finally {
      if (!upgraded) {
        reading.unlock();
      }
    }
    if (!upgraded) {
      return null;
    }
    return either()
        ? () -> unlock(reading, lock.writeLock())
        : () -> unlock(lock.writeLock(), reading);
  }

  private static void unlock(Lock first, Lock second) {
    first.unlock();
    pause();
    second.unlock();
  }

  @Test
  @Tag("upgrade")
  @Tag("visibility")
  void noWriterComesBetweenTheReadAndTheUpgrade() throws Throwable {
    Data data = new Data();
    Action upgrader =
        () -> {
          try (Hold reading = lock.upgradableLock().hold()) {
            int seen = data.value;
            try (Hold writing = lock.writeLock().hold()) {
              data.value = seen + 1;
            }
          }
        };
    Action writer =
        () -> {
          try (Hold writing = lock.writeLock().hold()) {
            data.value++;
          }
        };
    together(upgrader, writer, oneOf(upgrader, writer));
    assertEquals(3, data.value);
  }

  @Test
  @Tag("upgrade")
  @Tag("wake-up")
  void theLastReaderToLeaveWakesTheUpgrader() throws Throwable {
    Room room = new Room(List.of(upgrade, read, read));
    AtomicInteger inside = new AtomicInteger();
    together(
        () -> {
          await(() -> inside.get() == 2);
          room.patient(0).run();
        },
        () -> {
          ReadWriteScenarios.collide(lock);
          room.visit(1, Form.UNINTERRUPTIBLE, () -> meet(inside));
        },
        () -> {
          ReadWriteScenarios.collide(lock);
          room.visit(2, Form.UNINTERRUPTIBLE, () -> meet(inside));
        });
  }

  private static void meet(AtomicInteger inside) {
    inside.incrementAndGet();
    await(() -> inside.get() == 2);
  }

  /** A writer takes the upgradable lock ahead of one that waits, which may give up meanwhile. */
  @Test
  @Tag("downgrade")
  @Tag("cancellation")
  @Tag("wake-up")
  void aWriterDowngradesAheadOfAnUpgrader() throws Throwable {
    Room room = new Room(List.of(upgradable, upgradable, write));
    lock.writeLock().lock();
    together(
        () -> {
          pause();
          room.visit(
              0,
              Form.UNINTERRUPTIBLE,
              () -> {
                lock.writeLock().unlock();
                pauseOften();
              });
        },
        () -> room.visit(1, oneOf(Form.UNINTERRUPTIBLE, Form.TIMED), () -> {}),
        room.patient(2));
    assertTrue(room.visit(1, Form.TRY, () -> {}), "something was left behind");
  }

  @Test
  @Tag("conditions")
  @Tag("visibility")
  void anUpgraderThatAwaitsLetsAnotherIn() throws Throwable {
    Condition condition = lock.writeLock().newCondition();
    Data ready = new Data();
    together(
        () -> {
          try (Hold both = upgrade(Form.UNINTERRUPTIBLE)) {
            while (ready.value == 0) {
              condition.await();
            }
          }
        },
        () -> {
          try (Hold both = upgrade(Form.UNINTERRUPTIBLE)) {
            ready.value = 1;
            condition.signal();
          }
        });
  }
}
