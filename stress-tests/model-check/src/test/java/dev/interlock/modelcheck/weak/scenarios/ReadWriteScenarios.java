package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.await;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.modelcheck.weak.Run.Action;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What every read-write lock must pass. */
@SuppressWarnings("LockNotBeforeTry") // Whatever is thrown ends the execution.
abstract class ReadWriteScenarios extends RoomScenarios {
  abstract ReadWriteLock newLock();

  @Override
  List<Door> doors() {
    ReadWriteLock lock = newLock();
    Door read = Door.shared(lock.readLock(), "readers");
    Door write = Door.exclusive(lock.writeLock());
    return oneOf(
        List.of(write, read, read),
        List.of(read, write, read),
        List.of(read, write, write),
        List.of(write, write, read));
  }

  /** Readers that collide go on to count themselves apart, which a writer must see as well. */
  @Test
  @Tag("sharing")
  @Tag("exclusion")
  @Tag("visibility")
  void readersCollideAndThenMeetAWriter() throws Throwable {
    ReadWriteLock lock = newLock();
    Door read = Door.shared(lock.readLock(), "readers");
    Room room = new Room(List.of(Door.exclusive(lock.writeLock()), read, read));
    AtomicInteger finished = new AtomicInteger();
    Action reader =
        () -> {
          collide(lock);
          finished.incrementAndGet();
        };
    together(
        () -> {
          await(() -> finished.get() > 0);
          room.patient(0).run();
        },
        () -> {
          reader.run();
          room.patient(1).run();
        },
        () -> {
          reader.run();
          room.patient(2).run();
        });
  }

  /** Reads so often that two threads which do it are likely to collide. */
  static void collide(ReadWriteLock lock) {
    for (int i = 0; i < 4; i++) {
      lock.readLock().lock();
      lock.readLock().unlock();
    }
  }

  @Test
  @Tag("downgrade")
  @Tag("visibility")
  void aWriterDowngrades() throws Throwable {
    ReadWriteLock lock = newLock();
    Door downgrade =
        new Door(
            form -> {
              Door.lock(lock.writeLock(), form);
              return () -> {
                lock.readLock().lock();
                lock.writeLock().unlock();
                pause();
                lock.readLock().unlock();
              };
            },
            null);
    Door read = Door.shared(lock.readLock(), "readers");
    Room room = new Room(List.of(downgrade, read, Door.exclusive(lock.writeLock())));
    together(room.patient(0), room.patient(1), room.patient(2));
  }

  @Test
  @Tag("ownership")
  void aStrangersUnlockThrowsAndChangesNothing() throws Throwable {
    ReadWriteLock lock = newLock();
    Door read = Door.shared(lock.readLock(), "readers");
    Room room = new Room(List.of(Door.exclusive(lock.writeLock()), read));
    Lock either = oneOf(lock.readLock(), lock.writeLock());
    together(
        room.patient(0),
        room.patient(1),
        () -> assertThrows(IllegalMonitorStateException.class, either::unlock));
  }

  @Test
  @Tag("conditions")
  @Tag("cancellation")
  void aSignalReachesAWaiterThatStays() {
    Signals.reachAWaiterThatStays(newLock().writeLock());
  }
}
