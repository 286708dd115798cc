package dev.interlock.readwrite;

import static dev.interlock.testing.Eventually.eventually;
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
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Threads;
import dev.interlock.testing.Timeouts;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What {@code ReentrantReadWriteLock} does, and so what each of its replacements must. */
abstract class ReadWriteLockContract<L extends ReadWriteLock> extends ConcurrentTest {
  final Supplier<L> factory;
  L lock;
  Lock read;
  Lock write;

  ReadWriteLockContract(Supplier<L> factory) {
    this.factory = factory;
  }

  @BeforeEach
  final void createLock() {
    lock = factory.get();
    read = lock.readLock();
    write = lock.writeLock();
  }

  @Tag("sharing")
  @Tag("exclusion")
  @Test
  final void readersShareAndTheLastOneOutLetsTheWriterIn() {
    for (LockForm form : LockForm.of(read)) {
      assertTrue(a.get(() -> form.acquire(read)));
      assertTrue(b.get(() -> form.acquire(read)));
      Call<Void> writer = queue(c, write::lock);
      a.run(read::unlock);
      writer.assertStillWaiting();
      b.run(read::unlock);
      writer.join();
      assertFalse(a.get(() -> form.isTry() && form.acquire(read, Timeouts.ZERO)));
      c.run(write::unlock);
    }
    assertFree();
  }

  @Tag("sharing")
  @Tag("wake-up")
  @Test
  final void allReadersBehindTheLastWriterEnterTogether() {
    a.run(write::lock);
    List<Actor> readers = List.of(b, c, d);
    List<Call<Void>> calls = readers.stream().map(reader -> queue(reader, read::lock)).toList();
    a.run(write::unlock);
    calls.forEach(Call::join);
    assertEquals(3, query("getReadLockCount"));
    readers.forEach(reader -> reader.run(read::unlock));
    assertFree();
  }

  @Tag("reentrancy")
  @Test
  final void aNestedReadPassesAQueuedWriter() {
    a.run(read::lock);
    Call<Void> writer = queue(b, write::lock);
    List<LockForm> forms = LockForm.of(read);
    forms.forEach(form -> assertTrue(a.get(() -> form.acquire(read))));
    assertEquals(forms.size() + 1, a.get(() -> query("getReadHoldCount")));
    forms.forEach(form -> a.run(read::unlock));
    writer.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
  }

  @Tag("downgrade")
  @Test
  final void aDowngradeLetsInReadersButNoWriter() {
    a.run(write::lock);
    Call<Void> reader = queue(b, read::lock);
    a.run(read::lock);
    a.run(read::lock);
    a.run(write::unlock);
    reader.join();
    b.run(read::unlock);
    Call<Void> writer = queue(c, write::lock);
    a.run(read::unlock);
    writer.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
    c.run(write::unlock);
    assertFree();
  }

  @Tag("downgrade")
  @Test
  final void aQueuedWriterDoesNotSlipIntoADowngrade() {
    a.run(write::lock);
    Call<Void> writer = queue(b, write::lock);
    a.run(read::lock);
    a.run(write::unlock);
    writer.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
  }

  @Tag("reentrancy")
  @Test
  final void aWriterThatReadsMayWriteAgainAndStopReadingFirst() {
    a.run(write::lock);
    a.run(read::lock);
    a.run(write::lock);
    a.run(write::unlock);
    assertFalse(b.get(() -> read.tryLock()));
    a.run(read::unlock);
    a.fails(IllegalMonitorStateException.class, read::unlock);
    assertFalse(b.get(() -> read.tryLock()));
    a.run(write::unlock);
    assertFree();
  }

  @Tag("ownership")
  @Test
  final void anUnlockOfWhatTheThreadDoesNotHoldChangesNothing() {
    a.run(read::lock);
    b.fails(IllegalMonitorStateException.class, read::unlock);
    a.fails(IllegalMonitorStateException.class, write::unlock);
    assertFalse(b.get(() -> write.tryLock()));
    a.run(read::unlock);
    a.run(write::lock);
    a.fails(IllegalMonitorStateException.class, read::unlock);
    a.run(write::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @Test
  final void aWriterThatGivesUpBehindAWriterAdmitsNoReader() {
    a.run(write::lock);
    Call<Void> quitter = queue(b, write::lockInterruptibly);
    Call<Void> reader = queue(c, read::lock);
    b.interrupt();
    quitter.fails(InterruptedException.class);
    reader.assertStillWaiting();
    a.run(write::unlock);
    reader.join();
  }

  @Tag("cancellation")
  @Test
  final void aReaderThatGivesUpIsNotCounted() {
    a.run(write::lock);
    Call<Void> quitter = queue(b, read::lockInterruptibly);
    Call<Void> writer = queue(c, write::lock);
    b.interrupt();
    quitter.fails(InterruptedException.class);
    b.fails(IllegalMonitorStateException.class, read::unlock);
    a.run(write::unlock);
    writer.join();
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

  @Tag("exclusion")
  @Tag("visibility")
  @Tag("wake-up")
  @Tag("cancellation")
  @Test
  final void survivesARandomMixOfSidesFormsAndInterrupts() {
    Seeded seeded = Seeded.forTest(getClass().getName());
    List<LockForm> forms = LockForm.of(read);
    AtomicInteger readers = new AtomicInteger();
    AtomicInteger writes = new AtomicInteger();
    int[] plain = {0, 0};
    inParallelWithInterrupts(
        5,
        seeded,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < 3_000; i++) {
            boolean writing = random.nextInt(4) == 0;
            try {
              LockForm form = forms.get(random.nextInt(forms.size()));
              if (!form.acquire(writing ? write : read, Timeouts.TINY)) {
                continue;
              }
            } catch (InterruptedException expected) {
              continue;
            }
            if (writing) {
              plain[0]++;
              dawdle(random);
              assertEquals(0, readers.get());
              plain[1]++;
              writes.incrementAndGet();
              boolean downgrades = random.nextBoolean() && read.tryLock();
              write.unlock();
              if (!downgrades) {
                continue;
              }
            }
            readers.incrementAndGet();
            int seen = plain[0];
            dawdle(random);
            assertTrue(read.tryLock());
            read.unlock();
            assertEquals(seen, plain[1]);
            readers.decrementAndGet();
            read.unlock();
          }
        });
    assertTrue(writes.get() > 0);
    assertArrayEquals(new int[] {writes.get(), writes.get()}, plain);
    assertFree();
  }

  /** Now and then makes the others queue, even on one CPU. */
  private static void dawdle(Random random) {
    if (random.nextInt(64) == 0) {
      LockSupport.parkNanos(1);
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
