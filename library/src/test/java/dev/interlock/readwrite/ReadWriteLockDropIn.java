package dev.interlock.readwrite;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.DropIn;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Threads;
import dev.interlock.testkit.ReadWriteLockContract;
import dev.interlock.testkit.Trait;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a replacement of {@code ReentrantReadWriteLock} must do: the kit's suite, and the rest. */
abstract class ReadWriteLockDropIn<L extends ReadWriteLock> extends ConcurrentTest {
  final Supplier<L> factory;
  L lock;
  Lock read;
  Lock write;

  ReadWriteLockDropIn(Supplier<L> factory) {
    this.factory = factory;
  }

  @BeforeEach
  final void createLock() {
    lock = factory.get();
    read = lock.readLock();
    write = lock.writeLock();
  }

  @Nested
  class Contract extends ReadWriteLockContract {
    Contract() {
      super(factory, traits());
    }
  }

  /** Returns what the lock promises. */
  Trait[] traits() {
    return new Trait[] {REENTRANT, OWNED, PARKS, CONDITIONS, DROP_IN};
  }

  @Tag("conditions")
  @Test
  @SuppressWarnings("WaitNotInLoop") // One wait is what is under test.
  final void aConditionWaitGivesUpReadHoldsTooAndGetsThemBack() {
    Condition condition = write.newCondition();
    a.run(write::lock);
    a.run(read::lock);
    a.run(read::lock);
    Call<Void> waiter = a.start(condition::await);
    b.run(write::lock);
    assertEquals(0, query("getReadLockCount"));
    b.run(condition::signal);
    b.run(write::unlock);
    waiter.join();
    assertEquals(2, query("getReadLockCount"));
    a.run(() -> condition.await(1, NANOSECONDS));
    a.run(write::unlock);
    a.run(read::unlock);
    assertFalse(b.get(() -> write.tryLock()));
    a.run(read::unlock);
    assertFree();
  }

  @Tag("conditions")
  @Test
  final void aConditionWaitLetsReadersInAndReturnsAfterThem() {
    Condition condition = write.newCondition();
    a.run(write::lock);
    Call<Void> reader = queue(b, read::lock);
    Call<Void> waiter = a.start(condition::await);
    reader.join();
    b.fails(IllegalMonitorStateException.class, condition::signal);
    a.interrupt();
    waiter.until(() -> query("hasQueuedThreads").equals(true)).assertStillWaiting();
    b.run(read::unlock);
    waiter.fails(InterruptedException.class);
    a.run(write::unlock);
    assertThrows(UnsupportedOperationException.class, read::newCondition);
  }

  @Test
  final void theQueriesFollowTheState() {
    assertEquals(List.of(false, false, 0, 0, 0, false, 0), a.get(this::queries));
    a.run(write::lock);
    a.run(write::lock);
    a.run(read::lock);
    Call<Void> reader = queue(b, read::lock);
    assertEquals(List.of(true, true, 2, 1, 1, true, 1), a.get(this::queries));
    assertEquals(List.of(true, false, 0, 0, 1, true, 1), c.get(this::queries));
    assertEquals(2, a.get(() -> invoke(write, "getHoldCount")));
    assertEquals(true, a.get(() -> invoke(write, "isHeldByCurrentThread")));
    assertEquals(false, c.get(() -> invoke(write, "isHeldByCurrentThread")));
    a.run(write::unlock);
    a.run(write::unlock);
    reader.join();
    b.run(read::lock);
    assertEquals(List.of(false, false, 0, 2, 3, false, 0), b.get(this::queries));
  }

  @Test
  final void aCopyIsFreeAndItsLocksAndConditionsBelongToIt() {
    a.run(write::lock);
    a.run(read::lock);
    Object[] copies = DropIn.roundTrip(new Object[] {read, write.newCondition(), lock, write});
    ReadWriteLock copy = (ReadWriteLock) copies[2];
    assertNotSame(lock, copy);
    assertEquals(lock.getClass(), copy.getClass());
    assertSame(copy.readLock(), copies[0]);
    assertSame(copy.writeLock(), copies[3]);
    a.fails(IllegalMonitorStateException.class, copy.readLock()::unlock);
    assertTrue(b.get(() -> copy.writeLock().tryLock()));
    b.run(((Condition) copies[1])::signal);
  }

  @Test
  final void theJvmFindsADeadlockThroughAHeldWriteLock() {
    ReadWriteLock other = factory.get();
    a.run(write::lock);
    b.run(other.writeLock()::lock);
    a.queue(other.readLock()::lockInterruptibly);
    b.queue(write::lockInterruptibly);
    eventually(() -> ManagementFactory.getThreadMXBean().findDeadlockedThreads() != null);
    long[] found = ManagementFactory.getThreadMXBean().findDeadlockedThreads();
    Arrays.sort(found);
    assertArrayEquals(new long[] {Threads.id(a.thread()), Threads.id(b.thread())}, found);
  }

  @Tag("ownership")
  @Test
  final void oneThreadReadsManyLocksAndReleasesThemInAnyOrder() {
    Random random = Seeded.forTest(getClass().getName()).random(0);
    List<ReadWriteLock> holds = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      holds.addAll(Collections.nCopies(1 + random.nextInt(2), factory.get()));
    }
    for (int round = 0; round < 2; round++) {
      Collections.shuffle(holds, random);
      holds.forEach(each -> each.readLock().lock());
      Collections.shuffle(holds, random);
      holds.forEach(each -> each.readLock().unlock());
      for (ReadWriteLock each : holds) {
        assertEquals(0, invoke(each, "getReadHoldCount"));
        assertEquals(0, invoke(each, "getReadLockCount"));
      }
    }
  }

  /** Begins a call, and returns once it is in the lock's queue, whether it parks or spins. */
  final Call<Void> queue(Actor actor, Action action) {
    int before = (int) query("getQueueLength");
    return actor.start(action).until(() -> (int) query("getQueueLength") > before);
  }

  final void assertFree() {
    assertEquals(List.of(false, false, 0, 0, 0, false, 0), queries());
    assertTrue(write.tryLock());
    write.unlock();
    assertTrue(read.tryLock());
    read.unlock();
  }

  private List<Object> queries() {
    return List.of(
        query("isWriteLocked"),
        query("isWriteLockedByCurrentThread"),
        query("getWriteHoldCount"),
        query("getReadHoldCount"),
        query("getReadLockCount"),
        query("hasQueuedThreads"),
        query("getQueueLength"));
  }

  private Object query(String name) {
    return invoke(lock, name);
  }

  /** The JDK's queries are in no interface. */
  private static Object invoke(Object target, String name) {
    try {
      return target.getClass().getMethod(name).invoke(target);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
