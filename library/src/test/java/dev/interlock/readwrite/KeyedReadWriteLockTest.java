package dev.interlock.readwrite;

import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.AwkwardKey;
import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import dev.interlock.readwrite.KeyedReadWriteLock.View;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testkit.ReadWriteLockContract;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphLayout;

@Tag("KeyedReadWriteLock")
// Actors take in one call and give back in a later one, and each wait has one known signal.
@SuppressWarnings({"LockNotBeforeTry", "MustBeClosedChecker", "WaitNotInLoop"})
class KeyedReadWriteLockTest extends ConcurrentTest {
  private final KeyedReadWriteLock<Object> lock = new KeyedReadWriteLock<>();

  @Nested
  class Contract extends ReadWriteLockContract {
    Contract() {
      super(
          () -> new KeyedReadWriteLock<>().forKey("x"),
          REENTRANT,
          OWNED,
          PARKS,
          CONDITIONS,
          DROP_IN);
    }
  }

  @Tag("keys")
  @Tag("exclusion")
  @Tag("sharing")
  @Test
  void equalKeysShareALockAndCollidingKeysDoNot() {
    for (int id = 0; id < 60; id += 3) {
      a.run(write(new AwkwardKey(id))::lock);
      a.run(read(new AwkwardKey(id + 1))::lock);
    }
    for (int id = 0; id < 60; id++) {
      assertEquals(id % 3 != 0, isFree(read(new AwkwardKey(id))), "reading " + id);
      assertEquals(id % 3 == 2, isFree(write(new AwkwardKey(id))), "writing " + id);
    }
    for (int id = 0; id < 60; id += 3) {
      a.run(write(new AwkwardKey(id))::unlock);
      a.run(read(new AwkwardKey(id + 1))::unlock);
    }
    assertIdle();
  }

  @Tag("keys")
  @Tag("reentrancy")
  @Tag("downgrade")
  @Tag("wake-up")
  @Test
  void holdsAddUpOverAllViews() {
    View view = lock.forKey("x");
    a.run(write("x")::lock);
    Call<Void> writer = b.queue(write("x")::lock);
    a.run(write("x")::lock);
    a.run(read("x")::lock);
    assertEquals(List.of(true, true, 2, 1, 1, 1), a.get(() -> queries(view)));
    assertEquals(List.of(true, false, 0, 0, 1, 1), queries(view));
    a.run(write("x")::unlock);
    a.run(write("x")::unlock);
    a.fails(IllegalMonitorStateException.class, write("x")::lock);
    assertNull(a.get(() -> write("x").tryHold(Duration.ofHours(1))));
    writer.assertStillWaiting();
    a.run(read("x")::unlock);
    writer.join();
    b.run(write("x")::unlock);
    assertEquals(List.of(false, false, 0, 0, 0, 0), queries(view));
    assertIdle();
  }

  @Tag("keys")
  @Test
  void aViewThatWasUsedBeforeTheKeyWasIdleFindsItsPresentLock() {
    View old = lock.forKey("x");
    assertTrue(isFree(old.writeLock()) && isFree(old.readLock()));
    a.run(write("x")::lock);
    assertFalse(isFree(old.writeLock()) || isFree(old.readLock()));
    a.run(old.writeLock()::unlock);
    assertIdle();
  }

  @Tag("no-starvation")
  @Tag("cancellation")
  @Test
  void aWaitingWriterKeepsNewReadersOutUntilItGivesUp() {
    a.run(read("x")::lock);
    Call<Void> writer = b.queue(write("x")::lockInterruptibly);
    assertFalse(isFree(read("x")));
    assertTrue(isFree(read("y")));
    Call<Void> reader = c.queue(read("x")::lock);
    b.interrupt();
    writer.fails(InterruptedException.class);
    reader.join();
    a.run(read("x")::unlock);
    c.run(read("x")::unlock);
    assertIdle();
  }

  @Tag("ownership")
  @Test
  void anUnlockOfAnotherKeySideOrThreadChangesNothing() {
    lock.named("files");
    HoldableLock shared = write("x");
    a.run(shared::lock);
    assertMentions(
        b.fails(IllegalMonitorStateException.class, shared::unlock),
        "actor-B",
        "write lock of key x",
        "files",
        "actor-A");
    a.fails(IllegalMonitorStateException.class, read("x")::unlock);
    assertMentions(a.fails(IllegalMonitorStateException.class, write("y")::unlock), "key y");
    assertEquals("KeyedReadWriteLock \"files\"[1 key in use]", lock.toString());
    a.run(shared::unlock);
    a.fails(IllegalMonitorStateException.class, shared::unlock);
    assertIdle();
  }

  @Tag("conditions")
  @Tag("keys")
  @Test
  void aConditionWorksThroughAnyViewAndAfterItsKeyWasIdle() {
    Condition condition = write("x").newCondition();
    for (int round = 0; round < 3; round++) {
      assertIdle();
      a.run(write("x")::lock);
      a.run(write("x")::lock);
      a.run(read("x")::lock);
      a.run(condition::signalAll);
      Call<Void> waiter = a.queue(condition::await);
      assertMentions(lock, "[1 key ");
      b.run(write("y")::lock);
      b.fails(IllegalMonitorStateException.class, condition::signal);
      b.fails(IllegalMonitorStateException.class, condition::await);
      b.run(write("y")::unlock);
      b.run(write("x")::lock);
      assertFalse(b.get(() -> condition.await(1, MICROSECONDS)));
      b.run(write("x").newCondition()::signal);
      assertEquals(0, lock.forKey("x").getQueueLength(), "another condition signals nobody");
      b.run(condition::signal);
      b.run(write("x")::unlock);
      waiter.join();
      assertEquals(List.of(true, true, 2, 1, 1, 0), a.get(() -> queries(lock.forKey("x"))));
      a.run(read("x")::unlock);
      a.run(write("x")::unlock);
      a.run(write("x")::unlock);
    }
  }

  @Tag("isolation")
  @Test
  void aKeyThatThrowsChangesNothingAndIsNotCalledByItsOwnUnlock() {
    AtomicBoolean broken = new AtomicBoolean();
    Object key =
        new Object() {
          @Override
          public int hashCode() {
            return 7 / (broken.get() ? 0 : 1);
          }

          @Override
          public boolean equals(Object other) {
            return hashCode() == other.hashCode() && other == this;
          }
        };
    View view = lock.forKey(key);
    Hold hold = a.get(view.writeLock()::hold);
    a.run(view.readLock()::lock);
    b.fails(ArithmeticException.class, write(AwkwardKey.throwing(1))::lock);
    broken.set(true);
    a.fails(ArithmeticException.class, view.writeLock()::lock);
    a.fails(ArithmeticException.class, write(key)::unlock);
    a.run(hold::close);
    a.run(view.readLock()::unlock);
    assertIdle();
  }

  @Tag("memory")
  @Test
  void aKeyThatChangesIsStillFreed() throws InterruptedException {
    List<String> key = new ArrayList<>(List.of("before"));
    try (Hold hold = write(key).hold()) {
      key.set(0, "after");
    }
    assertIdle();
  }

  @Tag("isolation")
  @Tag("keys")
  @Test
  void aSlowEqualsHoldsNobodyUpAndDoesNotJoinALockThatHasGone() {
    Semaphore gate = new Semaphore(0);
    a.run(write(new AwkwardKey(1))::lock);
    Call<Boolean> slow =
        b.queueGet(write(new AwkwardKey(1, gate::acquireUninterruptibly))::tryLock);
    a.run(write(new AwkwardKey(1))::unlock);
    c.run(write(new AwkwardKey(1))::lock);
    gate.release(10);
    assertFalse(slow.join());
    c.run(write(new AwkwardKey(1))::unlock);
    assertIdle();
  }

  @Tag("memory")
  @Test
  void burstsTimeOutsAndInterruptsLeaveNothingBehind() throws InterruptedException {
    long before = GraphLayout.parseInstance(lock).totalSize();
    a.run(() -> IntStream.range(0, 20_000).forEach(key -> write(key).lock()));
    assertMentions(lock, "20000 keys");
    for (int key = 0; key < 50; key++) {
      assertFalse(read(key).tryLock(1, MICROSECONDS) || write(key).tryLock(1, MICROSECONDS));
      Call<Void> waiter = b.queue((key % 2 == 0 ? read(key) : write(key))::lockInterruptibly);
      b.interrupt();
      waiter.fails(InterruptedException.class);
    }
    a.run(() -> IntStream.range(0, 20_000).forEach(key -> write(key).unlock()));
    assertEquals(before, GraphLayout.parseInstance(lock).totalSize());
  }

  @Tag("memory")
  @Test
  void aViewAndAConditionThatAreKeptDoNotKeepTheLock() throws InterruptedException {
    View view = lock.forKey("x");
    Condition condition = view.writeLock().newCondition();
    try (Hold hold = view.writeLock().hold()) {
      assertFalse(condition.await(1, MICROSECONDS));
    }
    assertFalse(
        GraphLayout.parseInstance(view, condition).getClasses().contains(BoundedPassing.class));
  }

  @Test
  void refusesBadArguments() {
    assertThrows(NullPointerException.class, () -> new KeyedReadWriteLock<>(null));
    assertThrows(NullPointerException.class, () -> lock.forKey(null));
    assertThrows(UnsupportedOperationException.class, read("x")::newCondition);
    assertSame(lock, lock.named("files"));
    assertEquals("key x of KeyedReadWriteLock \"files\"[idle]", lock.forKey("x").toString());
  }

  /** The keys collide, and keep falling idle. */
  @Tag("keys")
  @Tag("exclusion")
  @Tag("visibility")
  @Tag("cancellation")
  @Tag("memory")
  @Test
  void survivesRandomKeysSidesAndGivingUp() {
    Seeded seeded = Seeded.forTest("keyed read-write mix");
    int[] plain = new int[4];
    AtomicIntegerArray expected = new AtomicIntegerArray(plain.length);
    inParallel(
        6,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < 5_000; i++) {
            int id = random.nextInt(plain.length);
            boolean writes = random.nextBoolean();
            HoldableLock side = writes ? write(new AwkwardKey(id)) : read(new AwkwardKey(id));
            if (random.nextBoolean()) {
              side.lock();
            } else if (!side.tryLock(random.nextInt(20), MICROSECONDS)) {
              continue;
            }
            int seen = plain[id];
            if (random.nextInt(64) == 0) {
              LockSupport.parkNanos(1); // Makes the others queue, even on one CPU.
            }
            assertEquals(expected.get(id), seen);
            if (writes) {
              plain[id] = seen + 1;
              expected.incrementAndGet(id);
            }
            (writes ? write(new AwkwardKey(id)) : read(new AwkwardKey(id))).unlock();
          }
        });
    assertEquals(expected.toString(), Arrays.toString(plain));
    assertIdle();
  }

  private HoldableLock read(Object key) {
    return lock.forKey(key).readLock();
  }

  private HoldableLock write(Object key) {
    return lock.forKey(key).writeLock();
  }

  private static boolean isFree(HoldableLock side) {
    try (Hold hold = side.tryHold()) {
      return hold != null;
    }
  }

  private static List<Object> queries(View view) {
    return List.of(
        view.isWriteLocked(),
        view.isWriteLockedByCurrentThread(),
        view.getWriteHoldCount(),
        view.getReadHoldCount(),
        view.getReadLockCount(),
        view.getQueueLength());
  }

  private void assertIdle() {
    assertMentions(lock, "[0 keys");
  }
}
