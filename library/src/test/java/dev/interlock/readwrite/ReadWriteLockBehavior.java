package dev.interlock.readwrite;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.DropIn;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Threads;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import dev.interlock.testkit.Trait;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.openjdk.jol.info.GraphLayout;

/** What the read-write locks promise alike, beyond the JDK's contract. */
abstract class ReadWriteLockBehavior extends ReadWriteLockDropIn<AbstractReadWriteLock> {
  private final Function<Waiting, AbstractReadWriteLock> withWaiting;

  ReadWriteLockBehavior(Function<Waiting, AbstractReadWriteLock> withWaiting) {
    super(() -> withWaiting.apply(Waiting.ADAPTIVE));
    this.withWaiting = withWaiting;
  }

  /** Names the lock through its own class's method. */
  abstract AbstractReadWriteLock named(String name);

  @Override
  Trait[] traits() {
    return new Trait[] {REENTRANT, OWNED, FIFO, PARKS, CONDITIONS, DROP_IN};
  }

  @Nested
  class SpinningWriterBehindReader extends LockContract {
    SpinningWriterBehindReader() {
      super(
          () -> withWaiting.apply(Waiting.SPIN),
          ReadWriteLock::readLock,
          ReadWriteLock::writeLock,
          REENTRANT,
          OWNED,
          DROP_IN);
    }
  }

  @Tag("downgrade")
  @ParameterizedTest
  @EnumSource
  final void anUpgradeIsRefusedAtOnceAndKeepsTheRead(LockForm form) {
    named("index");
    a.run(read::lock);
    Call<Boolean> upgrade = a.startGet(() -> form.acquire(write));
    if (form.isTry()) {
      assertFalse(upgrade.join());
    } else {
      assertMentions(upgrade.fails(IllegalMonitorStateException.class), "actor-A", "index");
    }
    assertEquals(1, a.get(lock::getReadHoldCount));
    assertTrue(b.get(() -> read.tryLock()));
    b.run(read::unlock);
    a.run(read::unlock);
    assertFree();
  }

  @Tag("exclusion")
  @Test
  final void aWokenReaderAndANewWriterNeverHoldTogether() {
    a.run(write::lock);
    Call<Void> reader = b.queue(read::lock);
    if (unlockAndTryToWriteAgain()) {
      reader.assertStillWaiting();
      assertEquals(0, lock.getReadLockCount());
      a.run(write::unlock);
    }
    reader.join();
  }

  @Tag("cancellation")
  @Test
  final void aReaderEntersOnceTheOnlyWriterHasGivenUp() {
    a.run(read::lock);
    Call<Void> writer = queue(b, write::lockInterruptibly);
    Call<Void> reader = c.start(read::lock);
    // Asleep, because a reader that still spins needs no wake-up.
    eventually(
        () ->
            reader.isDone()
                || (lock.hasQueuedThread(c.thread())
                    && c.thread().getState() != Thread.State.RUNNABLE));
    b.interrupt();
    writer.fails(InterruptedException.class);
    reader.join();
    a.run(read::unlock);
    c.run(read::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  final void aWriterThatTimesOutAsTheReaderLeavesStrandsNobody() {
    for (int round = 0; round < 100; round++) {
      a.run(read::lock);
      Call<Void> writer =
          b.start(
              () -> {
                if (LockForm.TIMED.acquire(write, Timeouts.TINY)) {
                  write.unlock();
                }
              });
      Call<Void> reader = c.start(() -> pass(read));
      a.run(read::unlock);
      writer.join();
      reader.join();
      assertFree();
    }
  }

  /** No reader unlocks before all are in, so only the waiters themselves can wake each other. */
  @Tag("cancellation")
  @Tag("wake-up")
  @Tag("sharing")
  @ParameterizedTest
  @CsvSource({"0, true", "1, true", "0, false", "1, false"})
  final void queuedReadersAllEnterThoughAWaiterAmongThemGivesUp(int place, boolean reads) {
    List<Actor> readers = List.of(b, c);
    for (int round = 0; round < 25; round++) {
      a.run(write::lock);
      List<Call<Void>> calls = new ArrayList<>();
      for (Actor reader : readers) {
        if (calls.size() == place) {
          calls.add(queue(d, () -> passUnlessInterrupted(reads ? read : write)));
        }
        calls.add(queue(reader, read::lock));
      }
      a.run(
          () -> {
            d.interrupt();
            write.unlock();
          });
      calls.forEach(Call::join);
      readers.forEach(reader -> reader.run(read::unlock));
      assertFree();
    }
  }

  private static void passUnlessInterrupted(Lock side) {
    try {
      pass(side);
      assertTrue(Thread.interrupted(), "the interrupt was swallowed");
    } catch (InterruptedException e) {
      assertFalse(Thread.interrupted());
    }
  }

  @Tag("sharing")
  @Test
  final void seventyThousandThreadsReadTogetherAndAWriterFollows() {
    ThreadFactory virtual = Threads.virtual();
    int readers = 70_000;
    CountDownLatch leave = new CountDownLatch(1);
    for (int i = 0; i < readers; i++) {
      virtual
          .newThread(
              () -> {
                read.lock();
                try {
                  leave.await();
                } catch (InterruptedException e) {
                  throw new AssertionError(e);
                } finally {
                  read.unlock();
                }
              })
          .start();
    }
    Call<Void> writer;
    try {
      eventually(() -> lock.getReadLockCount() == readers);
      writer = queue(a, write::lock);
    } finally {
      leave.countDown();
    }
    writer.join();
  }

  @Tag("reentrancy")
  @Test
  final void holdsAreNotLimitedToSixteenBits() {
    int holds = 70_000;
    List<Lock> sides = List.of(write, read);
    for (Lock side : sides) {
      for (int i = 0; i < holds; i++) {
        assertTrue(side.tryLock());
      }
    }
    for (Lock side : sides) {
      assertEquals(holds, lock.getReadLockCount());
      for (int i = 0; i < holds; i++) {
        side.unlock();
      }
    }
    assertFree();
  }

  @Tag("footprint")
  @Test
  final void staysUnder256BytesWhileThreadsOnlyTakeTurns() {
    for (Actor actor : List.of(a, b)) {
      actor.run(() -> pass(read));
      actor.run(() -> pass(write));
    }
    ReadWriteLock other = factory.get(); // What two locks share belongs to neither.
    long bytes =
        GraphLayout.parseInstance(lock, other).totalSize()
            - GraphLayout.parseInstance(other).totalSize();
    assertTrue(bytes < 256, bytes + " bytes");
  }

  @Tag("footprint")
  @Test
  final void aThreadKeepsNothingOfPastLocks() throws InterruptedException {
    int before = ReadHolds.table().length;
    for (int i = 0; i < 100_000; i++) {
      pass(factory.get().readLock());
    }
    assertEquals(before, ReadHolds.table().length);
    List<Lock> many = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      many.add(factory.get().readLock());
    }
    many.forEach(Lock::lock);
    many.forEach(Lock::unlock);
    assertEquals(before, ReadHolds.table().length);
  }

  @Tag("footprint")
  @Test
  final void aLockKeepsNothingOfPastThreads() throws InterruptedException {
    a.run(write::lock);
    Thread thread =
        new Thread(
            () -> {
              List.of(write, read).forEach(Lock::lock);
              List.of(write, read).forEach(Lock::unlock);
            });
    thread.start();
    eventually(lock::hasQueuedThreads);
    a.run(write::unlock);
    thread.join();
    WeakReference<Thread> dead = new WeakReference<>(thread);
    thread = null;
    eventually(
        () -> {
          System.gc();
          return dead.get() == null;
        });
  }

  @Test
  final void listsTheOwnerAndTheWaiters() {
    Condition condition = write.newCondition();
    d.run(write::lock);
    d.queue(condition::await);
    assertNull(lock.getOwner());
    a.run(write::lock);
    queue(b, () -> pass(write));
    queue(c, () -> pass(read));
    assertSame(a.thread(), lock.getOwner());
    assertEquals(List.of(b.thread(), c.thread()), lock.getQueuedThreads());
    assertEquals(List.of(b.thread()), lock.getQueuedWriterThreads());
    assertEquals(List.of(c.thread()), lock.getQueuedReaderThreads());
    assertTrue(lock.hasQueuedThread(b.thread()) && lock.hasQueuedThread(c.thread()));
    assertFalse(lock.hasQueuedThread(d.thread()));
    assertThrows(NullPointerException.class, () -> lock.hasQueuedThread(null));
    assertTrue(a.get(() -> lock.hasWaiters(condition)));
    assertEquals(1, a.get(() -> lock.getWaitQueueLength(condition)));
    assertEquals(List.of(d.thread()), a.get(() -> lock.getWaitingThreads(condition)));
    assertThrows(IllegalMonitorStateException.class, () -> lock.hasWaiters(condition));
    Condition foreign = factory.get().writeLock().newCondition();
    a.fails(IllegalArgumentException.class, () -> lock.hasWaiters(foreign));
    assertMentions(lock, lock.getClass().getSimpleName(), "actor-A", "1 readers", "1 writers");
    a.run(write::unlock);
  }

  @Test
  final void theNameShowsAndSurvivesSerializationWithTheWaiting() {
    assertSame(lock, named("index"));
    assertMentions(assertThrows(IllegalMonitorStateException.class, read::unlock), "index");
    assertMentions(DropIn.roundTrip(lock).readLock(), "index");
    assertEquals(
        Waiting.SPIN, DropIn.roundTrip(withWaiting.apply(Waiting.SPIN)).algorithm.waiting());
    assertThrows(NullPointerException.class, () -> named(null));
    assertThrows(NullPointerException.class, () -> withWaiting.apply(null));
  }

  @Test
  final void hasEveryPublicMethodOfTheJdksLock() throws NoSuchMethodException {
    DropIn.assertHasEveryPublicMethod(ReentrantReadWriteLock.ReadLock.class, read.getClass());
    DropIn.assertHasEveryPublicMethod(ReentrantReadWriteLock.WriteLock.class, write.getClass());
    for (Method wanted : ReentrantReadWriteLock.class.getMethods()) {
      Method ours = lock.getClass().getMethod(wanted.getName(), wanted.getParameterTypes());
      if (wanted.getReturnType() != Lock.class) { // That is a bridge to one of the two views.
        assertEquals(wanted.getReturnType().getSimpleName(), ours.getReturnType().getSimpleName());
      }
    }
  }

  /**
   * Queues threads such as {@code "R1 W1"} behind a writer, and returns the groups in which they
   * held the lock, as in {@code "R1+R2 W1"}.
   */
  final String servedAfterAWriter(String arrivals, Waiting waiting) {
    lock = withWaiting.apply(waiting);
    a.run(lock.writeLock()::lock);
    Map<Actor, Call<Void>> calls = new LinkedHashMap<>();
    for (String name : arrivals.split(" ", -1)) {
      Actor actor = actor(name);
      calls.put(actor, queue(actor, sideOf(actor)::lock));
    }
    a.run(lock.writeLock()::unlock);
    List<String> groups = new ArrayList<>();
    while (!calls.isEmpty()) {
      eventually(() -> calls.keySet().stream().noneMatch(actor -> isAboutToEnter(actor)));
      // Now whoever is not queued holds the lock.
      List<Actor> group =
          calls.keySet().stream().filter(actor -> !lock.hasQueuedThread(actor.thread())).toList();
      assertFalse(group.isEmpty(), () -> "nobody was served after " + groups);
      group.forEach(actor -> calls.remove(actor).join());
      group.forEach(actor -> actor.run(sideOf(actor)::unlock));
      groups.add(String.join("+", group.stream().map(Actor::toString).toList()));
    }
    return String.join(" ", groups);
  }

  /** Returns whether a thread is still queued although it may let itself in. */
  boolean isAboutToEnter(Actor actor) {
    return false; // An unlock hands the lock on before it returns.
  }

  /** Checks that an unlock hands the lock to a reader that is asleep. */
  final void assertAWokenReaderHoldsBeforeItRuns() {
    a.run(write::lock);
    Call<Void> reader = b.queue(read::lock);
    assertFalse(unlockAndTryToWriteAgain());
    reader.join();
  }

  final boolean unlockAndTryToWriteAgain() {
    return a.get(
        () -> {
          write.unlock();
          return write.tryLock();
        });
  }

  /** Checks that no form of reading passes a writer that waits for an earlier reader. */
  final void assertAWaitingWriterBarsNewReaders() {
    a.run(read::lock);
    Call<Void> writer = queue(b, write::lock);
    assertFalse(c.get(() -> read.tryLock()));
    assertFalse(c.get(() -> LockForm.TIMED.acquire(read, Timeouts.SHORT)));
    Call<Void> reader = queue(c, read::lock);
    a.run(read::unlock);
    writer.join();
    reader.assertStillWaiting();
    b.run(write::unlock);
    reader.join();
  }

  final void assertAQuitterAdmitsTheReadersAheadOfTheNextWriterOnly() {
    a.run(read::lock);
    Call<Void> quitter = queue(b, write::lockInterruptibly);
    Call<Void> early = queue(c, () -> pass(read));
    Call<Void> writer = queue(d, () -> pass(write));
    Call<Void> late = queue(actor("late"), () -> pass(read));
    b.interrupt();
    quitter.fails(InterruptedException.class);
    early.join();
    late.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
    late.join();
  }

  private Lock sideOf(Actor actor) {
    return actor.toString().startsWith("R") ? lock.readLock() : lock.writeLock();
  }

  static void pass(Lock side) throws InterruptedException {
    LockForm.INTERRUPTIBLY.acquire(side);
    side.unlock();
  }
}
