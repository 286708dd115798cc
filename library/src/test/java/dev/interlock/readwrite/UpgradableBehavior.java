package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReadWriteLockBehavior.pass;
import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.readwrite.SleepReadWriteLock.UpgradableLock;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.DropIn;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the upgradable lock promises, fair or not. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"}) // Actors lock and unlock step by step.
abstract class UpgradableBehavior extends ConcurrentTest {
  private final boolean fair;
  final SleepReadWriteLock lock;
  final Lock read;
  final Lock write;
  final UpgradableLock upgradable;

  UpgradableBehavior(boolean fair) {
    this.fair = fair;
    lock = create().named("index");
    read = lock.readLock();
    write = lock.writeLock();
    upgradable = lock.upgradableLock();
  }

  private SleepReadWriteLock create() {
    return new SleepReadWriteLock(fair);
  }

  @Nested
  class UpgraderAgainstUpgrader extends LockContract {
    UpgraderAgainstUpgrader() {
      super(() -> create().upgradableLock(), REENTRANT, OWNED, PARKS);
    }
  }

  @Nested
  class UpgraderBehindWriter extends LockContract {
    UpgraderBehindWriter() {
      super(
          () -> create(),
          SleepReadWriteLock::writeLock,
          SleepReadWriteLock::upgradableLock,
          REENTRANT,
          OWNED,
          PARKS);
    }
  }

  @Nested
  class WriterBehindUpgrader extends LockContract {
    WriterBehindUpgrader() {
      super(
          () -> create(),
          SleepReadWriteLock::upgradableLock,
          SleepReadWriteLock::writeLock,
          REENTRANT,
          OWNED,
          PARKS);
    }
  }

  @Tag("upgradable")
  @Test
  final void sharesWithReadersWhileAnotherUpgraderWaits() {
    c.run(read::lock);
    a.run(upgradable::lock);
    Call<Void> next = b.queue(upgradable::lock);
    c.run(read::unlock); // An unlock that finds a waiter due must not keep the lock for this one.
    assertTrue(c.get(() -> read.tryLock()));
    assertFalse(d.get(() -> write.tryLock()));
    a.run(upgradable::unlock);
    next.join();
    b.run(upgradable::unlock);
    c.run(read::unlock);
    assertFree();
  }

  @Tag("upgrade")
  @ParameterizedTest
  @EnumSource
  final void anUpgradeGoesAheadOfAQueuedWriter(LockForm form) {
    a.run(upgradable::lock);
    Call<Void> writer = b.queue(() -> pass(write));
    assertTrue(a.get(() -> form.acquire(write)));
    assertSame(a.thread(), lock.getOwner());
    a.run(write::unlock);
    writer.assertStillWaiting();
    a.run(upgradable::unlock);
    writer.join();
    assertFree();
  }

  @Tag("upgrade")
  @Tag("wake-up")
  @Test
  final void anUpgradeWaitsForTheReadersAndKeepsNewOnesOut() {
    b.run(read::lock);
    a.run(upgradable::lock);
    assertFalse(a.get(() -> write.tryLock()));
    assertTrue(c.get(() -> read.tryLock()), "a failed try leaves no bar");
    Call<Void> upgrade = a.queue(write::lock);
    assertFalse(d.get(() -> read.tryLock()));
    Call<Void> late = d.queue(() -> pass(read));
    assertTrue(b.get(() -> read.tryLock()), "a nested read passes");
    b.fails(IllegalMonitorStateException.class, write::lock);
    b.run(read::unlock);
    b.run(read::unlock);
    upgrade.assertStillWaiting();
    c.run(read::unlock);
    upgrade.join();
    late.assertStillWaiting();
    a.run(write::unlock);
    late.join();
    a.run(upgradable::unlock);
    assertFree();
  }

  @Tag("upgrade")
  @Tag("cancellation")
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  final void anUpgradeThatGivesUpKeepsItsHoldsAndLetsReadersIn(boolean timed) {
    b.run(read::lock);
    a.run(upgradable::lock);
    a.run(read::lock);
    if (timed) {
      assertFalse(a.get(() -> LockForm.TIMED.acquire(write, Timeouts.SHORT)));
      c.run(() -> pass(read));
    } else {
      Call<Void> upgrade = a.queue(write::lockInterruptibly);
      Call<Void> reader = c.queue(() -> pass(read));
      a.interrupt();
      upgrade.fails(InterruptedException.class);
      reader.join();
    }
    b.run(read::unlock);
    assertEquals(List.of(1, 1, 0), holdsOf(a));
    assertFalse(c.get(() -> write.tryLock() || upgradable.tryLock()));
    assertTrue(a.get(() -> write.tryLock()));
    List.of(write, read, upgradable).forEach(held -> a.run(held::unlock));
    assertFree();
  }

  @Tag("cancellation")
  @Test
  final void anUpgradeThatGivesUpLetsNoReaderPastAWriter() {
    b.run(read::lock);
    a.run(upgradable::lock);
    Call<Void> writer = c.queue(write::lock);
    Call<Void> reader = d.queue(read::lock);
    assertFalse(a.get(() -> LockForm.TIMED.acquire(write, Timeouts.SHORT)));
    a.run(upgradable::unlock);
    b.run(read::unlock);
    writer.join();
    reader.assertStillWaiting();
    c.run(write::unlock);
    reader.join();
  }

  @Tag("downgrade")
  @ParameterizedTest
  @EnumSource
  final void aPlainReaderIsRefusedBothOtherLocks(LockForm form) {
    a.run(read::lock);
    for (Lock wanted : List.of(upgradable, write)) {
      Call<Boolean> call = a.startGet(() -> form.acquire(wanted));
      if (form.isTry()) {
        assertFalse(call.join());
      } else {
        assertMentions(call.fails(IllegalMonitorStateException.class), "actor-A", "index");
      }
    }
    assertEquals(List.of(1, 0, 0), holdsOf(a));
    a.run(read::unlock);
    assertFree();
  }

  @Tag("ownership")
  @Test
  final void anUpgradableHoldIsNoHoldOfTheOtherLocks() {
    a.run(upgradable::lock);
    a.fails(IllegalMonitorStateException.class, read::unlock);
    a.fails(IllegalMonitorStateException.class, write::unlock);
    assertMentions(
        b.fails(IllegalMonitorStateException.class, upgradable::unlock), "actor-A", "actor-B");
    assertThrows(UnsupportedOperationException.class, upgradable::newCondition);
    a.run(upgradable::unlock);
    a.run(write::lock);
    a.run(() -> pass(upgradable));
    a.fails(IllegalMonitorStateException.class, upgradable::unlock);
    a.run(write::unlock);
    assertFree();
  }

  /** Each letter is a lock. All are taken twice past a queued writer, and freed in every order. */
  @Tag("reentrancy")
  @Tag("downgrade")
  @ParameterizedTest
  @ValueSource(strings = {"URW", "UWR", "WUR", "WRU"})
  final void theThreeLocksNestAndUnlockInAnyOrder(String taking) {
    for (String freeing : List.of("RUW", "RWU", "URW", "UWR", "WRU", "WUR")) {
      List<Lock> locks = locksOf(taking);
      a.run(locks.get(0)::lock);
      Call<Void> writer = b.queue(() -> pass(write));
      for (Lock next : List.of(locks.get(1), locks.get(2), read, upgradable, write)) {
        assertTrue(a.get(() -> next.tryLock()));
      }
      List<Lock> held = new ArrayList<>(locks);
      for (Lock freed : locksOf(freeing)) {
        List<Integer> holds = locksOf("RUW").stream().map(l -> held.contains(l) ? 2 : 0).toList();
        assertEquals(holds, holdsOf(a), freeing);
        assertEquals(holds.get(0) + holds.get(1) / 2, lock.getReadLockCount(), freeing);
        assertEquals(held.contains(write), lock.isWriteLocked(), freeing);
        assertFalse(writer.isDone(), freeing);
        a.run(freed::unlock);
        a.run(freed::unlock);
        held.remove(freed);
      }
      writer.join();
      assertFree();
    }
  }

  @Tag("downgrade")
  @Tag("upgradable")
  @ParameterizedTest
  @ValueSource(strings = {"U", "WU", "UW"})
  final void aWriterTakesItAheadOfAWaiterWhichIsNextOfAll(String freeing) {
    Call<Void> upgrader = downgradeAheadOf(b);
    c.run(() -> pass(read));
    Call<Void> writer = c.queue(() -> pass(write));
    if (freeing.contains("W")) {
      a.run(write::lock);
    }
    locksOf(freeing).forEach(held -> a.run(held::unlock));
    upgrader.join();
    writer.assertStillWaiting();
    b.run(() -> pass(write));
    b.run(upgradable::unlock);
    writer.join();
    assertFree();
  }

  @Tag("cancellation")
  @Test
  final void aWaiterBehindADowngradedWriterMayGiveUp() {
    Call<Void> upgrader = downgradeAheadOf(b);
    Call<Void> next = c.queue(() -> pass(upgradable));
    b.interrupt();
    upgrader.fails(InterruptedException.class);
    assertFalse(d.get(() -> upgradable.tryLock()));
    next.assertStillWaiting();
    a.run(upgradable::unlock);
    next.join();
    assertFree();
  }

  /** Leaves A with only the upgradable lock, which it took as a writer while the other waited. */
  private Call<Void> downgradeAheadOf(Actor other) {
    a.run(write::lock);
    Call<Void> upgrader = other.queue(upgradable::lockInterruptibly);
    assertTrue(a.get(() -> upgradable.tryLock()));
    a.run(write::unlock);
    eventually(
        () ->
            lock.algorithm.queueLength() == 0
                && lock.hasQueuedThread(other.thread())
                && lock.getReadLockCount() == 1);
    return upgrader;
  }

  @Tag("conditions")
  @ParameterizedTest
  @CsvSource({"UURW, true", "UURW, false", "WUUR, true", "WUUR, false"})
  final void aConditionWaitGivesUpAllThreeAndGetsThemBack(String taking, boolean signalled) {
    Condition condition = write.newCondition();
    locksOf(taking).forEach(wanted -> a.run(wanted::lock));
    Call<Void> upgrader = b.queue(upgradable::lock);
    Call<Void> wait = a.start(condition::await);
    upgrader.join();
    b.run(write::lock);
    b.run(signalled ? condition::signal : a::interrupt);
    b.run(write::unlock);
    wait.assertStillWaiting();
    b.run(upgradable::unlock);
    assertEquals(signalled, wait.thrown() == null);
    assertEquals(List.of(1, 2, 1), holdsOf(a));
    locksOf("WRU").forEach(held -> a.run(held::unlock));
    assertFalse(b.get(() -> upgradable.tryLock() || write.tryLock()));
    a.run(upgradable::unlock);
    assertFree();
  }

  /** Two threads take the locks of the first string in a loop. Another must still get its own. */
  @Tag("upgradable")
  @Tag("no-starvation")
  @ParameterizedTest
  @CsvSource({"U, W", "UW, W", "UW, R", "UW, U", "W, U", "WU, U", "R, UW"})
  final void nobodyStarves(String busy, String wanted) {
    AtomicBoolean stop = new AtomicBoolean();
    AtomicInteger rounds = new AtomicInteger();
    List<Call<Void>> loops = new ArrayList<>();
    for (Actor actor : List.of(a, b)) {
      loops.add(
          actor.start(
              () -> {
                while (!stop.get()) {
                  locksOf(busy).forEach(Lock::lock);
                  rounds.incrementAndGet();
                  locksOf(busy).forEach(Lock::unlock);
                }
              }));
    }
    try {
      for (int turn = 0; turn < 5; turn++) {
        int before = rounds.get();
        eventually(() -> rounds.get() > before);
        c.run(() -> locksOf(wanted).forEach(Lock::lock));
        c.run(() -> locksOf(wanted).forEach(Lock::unlock));
      }
    } finally {
      stop.set(true);
    }
    loops.forEach(Call::join);
    assertFree();
  }

  @Tag("upgradable")
  @Test
  final void aWaitingWriterGoesBeforeTheNextUpgrader() {
    a.run(upgradable::lock);
    Call<Void> next = b.queue(upgradable::lock);
    Call<Void> writer = c.queue(write::lock);
    a.run(upgradable::unlock);
    writer.join();
    next.assertStillWaiting();
    c.run(write::unlock);
    next.join();
  }

  @Test
  final void theQueriesShowAnUpgradeAsAQueuedWriter() {
    d.run(read::lock);
    a.run(upgradable::lock);
    b.queue(() -> pass(upgradable));
    c.queue(() -> pass(write));
    Call<Void> upgrade = a.queue(write::lock);
    assertFalse(lock.isWriteLocked());
    assertNull(lock.getOwner());
    assertFalse(upgradable.isHeldByCurrentThread());
    assertEquals(2, lock.getReadLockCount());
    assertEquals(3, lock.getQueueLength());
    assertEquals(List.of(a.thread(), c.thread(), b.thread()), lock.getQueuedThreads());
    assertEquals(List.of(a.thread(), c.thread()), lock.getQueuedWriterThreads());
    assertEquals(List.of(b.thread()), lock.getQueuedReaderThreads());
    assertMentions(
        upgradable, "no writer, upgradable by thread \"actor-A\"", "1 readers and 2 writers");
    d.run(read::unlock);
    upgrade.join();
    assertTrue(lock.isWriteLocked() && a.get(upgradable::isHeldByCurrentThread));
    a.run(write::unlock);
    a.run(upgradable::unlock);
  }

  @Test
  final void isSerializedWithItsLockAndComesBackFree() {
    a.run(upgradable::lock);
    List<Object> copies = DropIn.roundTrip(new ArrayList<Object>(List.of(upgradable, lock)));
    SleepReadWriteLock copy = (SleepReadWriteLock) copies.get(1);
    assertSame(copy.upgradableLock(), copies.get(0));
    assertEquals(fair, copy.isFair());
    assertTrue(b.get(() -> copy.upgradableLock().tryLock() && copy.writeLock().tryLock()));
  }

  private List<Lock> locksOf(String letters) {
    return letters.chars().mapToObj(l -> l == 'R' ? read : l == 'W' ? write : upgradable).toList();
  }

  /** Returns the read, upgradable and write holds. */
  private List<Integer> holdsOf(Actor actor) {
    return actor.get(
        () ->
            List.of(lock.getReadHoldCount(), upgradable.getHoldCount(), lock.getWriteHoldCount()));
  }

  private void assertFree() {
    assertEquals(0, lock.getReadLockCount());
    assertFalse(lock.hasQueuedThreads());
    for (Lock each : List.of(read, upgradable, write)) {
      assertTrue(each.tryLock(), each::toString);
      each.unlock();
    }
  }
}
