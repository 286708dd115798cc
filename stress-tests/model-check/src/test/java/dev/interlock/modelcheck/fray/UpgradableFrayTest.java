package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Action;
import dev.interlock.modelcheck.explore.Actor;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.readwrite.SleepReadWriteLock;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each run picks the default lock or the fair one. */
@Tag("SleepReadWriteLock")
@SuppressWarnings("LockNotBeforeTry") // A run that throws is abandoned, locks and all.
final class UpgradableFrayTest {
  @Test
  @Tag("upgradable")
  @Tag("upgrade")
  @Tag("exclusion")
  @Tag("wake-up")
  void noWriterComesBetweenInACrowd() {
    explore(
        run -> {
          Scene scene = new Scene(run);
          List<Action> visits =
              List.of(scene::read, scene::write, scene::upgrade, scene::downgradeAndUpgrade);
          run.start("upgrader", scene::upgrade);
          for (int i = 0; i < 3; i++) {
            run.start("thread " + i, run.pick(visits));
          }
          run.maybeInterruptOne();
          if (run.coin()) {
            run.pause();
            run.passTime();
          }
          scene.finish();
        });
  }

  /** The upgrader keeps its hold until the late reader is through, so no unlock can wake that. */
  @Test
  @Tag("upgrade")
  @Tag("cancellation")
  @Tag("wake-up")
  void anUpgradeThatGivesUpAsTheLastReaderLeavesStrandsNobody() {
    explore(
        run -> {
          Scene scene = new Scene(run);
          scene.read.lock();
          Actor upgrader =
              run.queue(
                  "upgrader",
                  () -> {
                    scene.upgradable.lock();
                    run.start("late reader", scene::read);
                    if (run.attempt(run.impatientForm(), Wait.of(scene.write)).succeeded()) {
                      scene.room.visit(Role.WRITER);
                      scene.write.unlock();
                    }
                    run.until(() -> scene.reads == 1);
                    scene.upgradable.unlock();
                  });
          run.interruptSoon(upgrader);
          scene.room.visit(Role.READER);
          scene.read.unlock();
          scene.finish();
        });
  }

  @Test
  @Tag("upgradable")
  @Tag("downgrade")
  @Tag("cancellation")
  void aWaiterBehindADowngradedWriterGivesUpAsItIsHandedTheLock() {
    explore(
        run -> {
          Scene scene = new Scene(run);
          scene.write.lock();
          Actor quitter =
              run.queue(
                  "quitter",
                  () -> {
                    if (run.attempt(run.impatientForm(), Wait.of(scene.upgradable)).succeeded()) {
                      scene.upgradeAndUnlock();
                    }
                  });
          run.start("next", run.coin() ? scene::upgrade : scene::write);
          scene.upgradable.lock();
          scene.write.unlock();
          run.interruptSoon(quitter);
          scene.upgradeAndUnlock();
          scene.finish();
        });
  }

  @Test
  @Tag("conditions")
  @Tag("upgradable")
  void aConditionWaitLendsTheUpgradableLockToItsSignaller() {
    explore(
        run -> {
          Scene scene = new Scene(run);
          Condition written = scene.write.newCondition();
          run.start(
              "waiter",
              () -> {
                scene.upgradable.lock();
                scene.write.lock();
                while (scene.writes == 0) {
                  written.awaitUninterruptibly();
                }
                scene.write.unlock();
                scene.upgradeAndUnlock();
              });
          run.start(
              "signaller",
              () -> {
                scene.upgradable.lock();
                scene.write.lock();
                scene.writes++;
                written.signal();
                scene.write.unlock();
                scene.upgradeAndUnlock();
              });
          run.start("other", run.coin() ? scene::upgrade : scene::read);
          scene.finish();
        });
  }

  private enum Role {
    READER,
    UPGRADER,
    WRITER
  }

  /** A lock, and the ways through it. */
  private static final class Scene {
    private final Run run;
    private final SleepReadWriteLock lock;
    final Lock read;
    final Lock write;
    final Lock upgradable;
    final Room<Role> room;
    int reads;
    int writes;

    Scene(Run run) {
      this.run = run;
      lock = new SleepReadWriteLock(run.coin(), run.waiting());
      read = lock.readLock();
      write = lock.writeLock();
      upgradable = lock.upgradableLock();
      room = new Room<>(run, Scene::mayBeTogether);
    }

    private static boolean mayBeTogether(List<Role> roles) {
      return roles.size() == 1
          || (!roles.contains(Role.WRITER) && Collections.frequency(roles, Role.UPGRADER) <= 1);
    }

    void read() throws Exception {
      run.insist(Wait.of(read));
      room.visit(Role.READER);
      read.unlock();
      reads++;
    }

    void write() throws Exception {
      run.insist(Wait.of(write));
      writes++;
      room.visit(Role.WRITER);
      write.unlock();
    }

    void upgrade() throws Exception {
      run.insist(Wait.of(upgradable));
      upgradeAndUnlock();
    }

    void downgradeAndUpgrade() throws Exception {
      run.insist(Wait.of(write));
      assertTrue(upgradable.tryLock());
      write.unlock();
      upgradeAndUnlock();
    }

    void upgradeAndUnlock() throws Exception {
      int seen = writes;
      boolean reading = run.coin();
      if (reading) {
        assertTrue(read.tryLock());
      }
      room.visit(Role.UPGRADER);
      run.insist(Wait.of(write));
      assertEquals(seen, writes++, "a writer came between");
      room.visit(Role.WRITER);
      (run.coin() ? List.of(write, upgradable) : List.of(upgradable, write)).forEach(Lock::unlock);
      if (reading) {
        room.visit(Role.READER);
        read.unlock();
      }
    }

    void finish() throws InterruptedException {
      run.joinAll();
      assertFalse(lock.hasQueuedThreads());
      assertEquals(0, lock.getReadLockCount());
      assertTrue(upgradable.tryLock() && write.tryLock());
    }
  }
}
