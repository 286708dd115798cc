package dev.interlock.modelcheck.fray;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Action;
import dev.interlock.modelcheck.explore.Actor;
import dev.interlock.modelcheck.explore.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.BooleanSupplier;

/** The scenarios that all read-write locks share. */
@SuppressWarnings("LockNotBeforeTry") // A run that throws is abandoned, locks and all.
final class ReadersAndWriters {
  enum Role {
    READER,
    WRITER
  }

  private final Run run;
  private final ReadWriteLock lock;
  private final Door<Role> reader;
  private final Door<Role> writer;
  private final Room<Role> room;

  ReadersAndWriters(Run run, ReadWriteLock lock) {
    this.run = run;
    this.lock = lock;
    reader = Door.of(Role.READER, lock.readLock());
    writer = Door.of(Role.WRITER, lock.writeLock());
    room = new Room<>(run, roles -> roles.size() == 1 || !roles.contains(Role.WRITER));
  }

  /** Sends a crowd through both locks. */
  Crowd<Role> mingle() throws Exception {
    return Crowd.gather(run, room, this::anyDoor);
  }

  private Door<Role> anyDoor() {
    return run.coin() ? reader : writer;
  }

  /** Sends a crowd through both locks, and checks that its writers kept their order. */
  Crowd<Role> gather() throws Exception {
    Crowd<Role> crowd = mingle();
    crowd.assertNoPassing((earlier, later) -> earlier == Role.WRITER && later == Role.WRITER);
    return crowd;
  }

  /** Sends two readers and one writer through, several times each. */
  Crowd<Role> gatherAroundOneWriter() throws Exception {
    return Crowd.gather(run, room, 3, 3, thread -> thread == 0 ? writer : reader);
  }

  /** Checks that no reader stayed queued through more than one writer. */
  static void assertReadersWaitForOneWriter(Crowd<Role> crowd) {
    crowd.assertOvertakenAtMost(
        1,
        (waiter, other) ->
            waiter.claim() == Role.READER
                && other.claim() == Role.WRITER
                && other.enteredDuring(waiter));
  }

  void raceACancellation() throws Exception {
    boolean writerHolds = run.coin();
    Quitters.raceTheGrant(
        run, room, writerHolds ? writer : reader, writerHolds && run.coin() ? reader : writer);
  }

  void cancelAWriterAheadOfAReader() throws Exception {
    Quitters.unblockTheFollower(run, reader, writer, reader);
  }

  void serveWaitersThatAreDue() throws Exception {
    Door<Role> held = anyDoor();
    Overdue.serveTheOldest(
        run, room, held, held.equals(reader) ? writer : anyDoor(), writer, this::anyDoor);
  }

  void cancelAWaiterThatIsDue() throws Exception {
    Door<Role> held = anyDoor();
    Overdue.cancelTheOldest(
        run, room, held, held.equals(reader) ? writer : anyDoor(), this::anyDoor);
  }

  /** A reader tries to enter at the first step at which a query shows that a writer waits. */
  void followAWriterOnSight(BooleanSupplier anyoneQueued) throws Exception {
    lock.readLock().lock();
    run.start(
        "writer",
        () -> {
          lock.writeLock().lock();
          lock.writeLock().unlock();
        });
    run.join(
        run.start(
            "reader",
            () -> {
              run.until(anyoneQueued);
              assertFalse(lock.readLock().tryLock(), "passed a writer that it had seen queued");
            }));
    lock.readLock().unlock();
  }

  /**
   * A reader or a writer gives up among queued readers. None of those unlocks before all are in, so
   * no later unlock can make up for a wake-up that was lost.
   */
  void cancelAmongQueuedReaders() throws Exception {
    int readers = run.between(2, 3);
    int place = run.between(0, readers - 1);
    CountDownLatch allIn = new CountDownLatch(readers);
    Door<Role> door = anyDoor();
    Runnable cancel = null;
    lock.writeLock().lock();
    for (int i = 0; i < readers; i++) {
      if (i == place) {
        cancel = Quitters.queueQuitter(run, door.entry(), door.exit());
      }
      run.queue(
          "reader " + i,
          () -> {
            lock.readLock().lock();
            allIn.countDown();
            allIn.await();
            lock.readLock().unlock();
          });
    }
    cancel.run();
    room.visit(Role.WRITER);
    lock.writeLock().unlock();
  }

  /** Readers that queued behind a writer, which may downgrade, all get in together. */
  void admitReadersTogether() throws Exception {
    List<Actor> inside = new ArrayList<>();
    lock.writeLock().lock();
    for (int i = 0; i < 3; i++) {
      run.start(
          "reader " + i,
          () -> {
            run.insist(reader.entry());
            inside.add(run.me());
            run.until(() -> inside.size() == 3);
            reader.exit().run();
          });
    }
    run.pause();
    assertEquals(List.of(), inside);
    boolean downgrade = run.coin();
    if (downgrade) {
      lock.readLock().lock();
    }
    lock.writeLock().unlock();
    run.joinAll();
    if (downgrade) {
      lock.readLock().unlock();
    }
  }

  /** Readers that read again, and writers that downgrade, never wait for a queued writer. */
  void nestAndDowngrade() throws Exception {
    Action readAgain =
        () -> {
          assertTrue(lock.readLock().tryLock());
          lock.readLock().unlock();
          lock.readLock().unlock();
        };
    Action downgrade =
        () -> {
          lock.readLock().lock();
          lock.writeLock().unlock();
          room.visit(Role.READER);
          lock.readLock().unlock();
        };
    List<Door<Role>> doors =
        List.of(
            new Door<>(Role.READER, reader.entry(), readAgain),
            new Door<>(Role.WRITER, writer.entry(), downgrade));
    Crowd.gather(run, room, 3, 2, thread -> run.pick(doors));
  }
}
