package dev.interlock.diagnostics;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.diagnostics.Covered.Way;
import dev.interlock.diagnostics.Covered.Ways;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.Seeded;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;

/** Cycles that must be reported, and near misses that must not. */
// Actors lock in one call and unlock in a later one, each wait has one known signal, and the yields
// only make collisions likelier.
@SuppressWarnings({
  "LockNotBeforeTry",
  "MustBeClosedChecker",
  "ThreadPriorityCheck",
  "WaitNotInLoop"
})
final class DeadlockScenarios extends Scenarios {
  private final SleepLock x = new SleepLock().named("x");
  private final SleepLock y = new SleepLock().named("y");

  public void theWaitThatClosesACycleThrowsAndAcquiresNothing() {
    closeCycleOfTwo(a, b);
  }

  public void virtualThreadsAreToldToo() {
    closeCycleOfTwo(virtualActor("actor-A"), virtualActor("actor-B"));
  }

  private void closeCycleOfTwo(Actor first, Actor second) {
    first.run(this::takeX);
    second.run(this::takeY);
    Call<Void> waiting = first.queue(this::askForY);
    assertMentions(
        second.fails(DeadlockException.class, x::lock),
        "\"actor-A\"",
        "\"actor-B\"",
        "holds SleepLock \"x\", taken",
        "holds SleepLock \"y\", taken",
        "waits for SleepLock \"x\", held by thread \"actor-A\"",
        "waits for SleepLock \"y\", held by thread \"actor-B\"",
        ".takeX(",
        ".takeY(",
        ".askForY(");
    assertEquals(first.thread(), x.getOwner());
    assertFalse(x.hasQueuedThreads());
    second.run(y::unlock);
    waiting.join();
  }

  private void takeX() {
    x.lock();
  }

  private void takeY() {
    y.lock();
  }

  private void askForY() {
    y.lock();
  }

  public void ofTwoThreadsThatCloseACycleAtOnceExactlyOneIsTold() {
    for (Covered covered : Covered.values()) {
      Ways left = covered.named("left");
      Ways right = covered.named("right");
      for (int round = 0; round < 10; round++) {
        Phaser bothHold = new Phaser(2);
        Call<Void> one = a.start(() -> cross(left.first(), bothHold, right.second()));
        Call<Void> other = b.start(() -> cross(right.first(), bothHold, left.second()));
        Throwable told = one.thrown() == null ? other.thrown() : one.thrown();
        assertTrue(told instanceof DeadlockException, covered + ": " + told);
        assertTrue(one.thrown() == null || other.thrown() == null, covered + ": both were told");
        assertMentions(told, "\"left\"", "\"right\"", ".cross(");
        other.thrown();
      }
    }
  }

  private static void cross(Way own, Phaser bothHold, Way other) throws InterruptedException {
    try (Hold held = own.take()) {
      bothHold.arriveAndAwaitAdvance();
      other.take().close();
    }
  }

  public void aReaderBehindAQueuedWriterIsPartOfACycle() {
    for (ReadWriteLock lock :
        List.<ReadWriteLock>of(
            new WriterPriorityReadWriteLock().named("rw"),
            new SleepReadWriteLock().named("rw"),
            new SleepReadWriteLock(true).named("rw"),
            new PhaseFairReadWriteLock().named("rw"))) {
      a.run(lock.readLock()::lock);
      b.run(x::lock);
      Call<Void> writer = c.queue(() -> pass(lock.writeLock()));
      Call<Void> first = a.queue(() -> pass(x));
      assertMentions(
          b.fails(DeadlockException.class, lock.readLock()::lock),
          "holds the read lock of",
          "\"rw\", queued behind thread \"actor-C\"",
          "holds nothing",
          "waits for the write lock of",
          "\"rw\", read by thread \"actor-A\"");
      b.run(x::unlock);
      first.join();
      a.run(lock.readLock()::unlock);
      writer.join();
    }
  }

  public void aReaderThatPassesAQueuedWriterIsNot() {
    ReadWriteLock lock = new ReaderPriorityReadWriteLock();
    a.run(lock.readLock()::lock);
    b.run(x::lock);
    Call<Void> writer = c.queue(() -> pass(lock.writeLock()));
    Call<Void> first = a.queue(() -> pass(x));
    b.run(() -> pass(lock.readLock()));
    b.run(x::unlock);
    first.join();
    a.run(lock.readLock()::unlock);
    writer.join();
  }

  /** The line is a timed writer, a reader, a writer. Writer priority keeps that reader out. */
  public void aWriterBehindAReaderHoldsItUpOnlyUnderWriterPriority() {
    for (ReadWriteLock lock :
        List.<ReadWriteLock>of(
            new PhaseFairReadWriteLock(),
            new SleepReadWriteLock(),
            new SleepReadWriteLock(true),
            new WriterPriorityReadWriteLock())) {
      boolean readerIsNext = !(lock instanceof WriterPriorityReadWriteLock);
      a.run(lock.readLock()::lock);
      Call<Boolean> timed = c.queueGet(() -> lock.writeLock().tryLock(1, DAYS));
      Call<Void> reader = b.queue(() -> within(x, () -> pass(lock.readLock())));
      Call<Void> writer = d.queue(() -> pass(lock.writeLock()));
      Call<Void> first = a.start(() -> pass(x));
      if (readerIsNext) {
        first.untilParked();
        c.interrupt();
        reader.join();
        first.join();
      } else {
        first.fails(DeadlockException.class);
        c.interrupt();
      }
      timed.fails(InterruptedException.class);
      a.run(lock.readLock()::unlock);
      writer.join();
      reader.join();
    }
  }

  public void aTimedWaitIsNeverPartOfACycle() {
    a.run(x::lock);
    b.run(y::lock);
    Call<Boolean> timed = a.queueGet(() -> y.tryLock(1, DAYS));
    Call<Void> untimed = b.queue(x::lock);
    a.interrupt();
    timed.fails(InterruptedException.class);
    a.run(() -> assertFalse(y.tryLock()));
    timed = a.queueGet(() -> y.tryLock(1, DAYS)); // Now it is the timed one that comes last.
    a.interrupt();
    timed.fails(InterruptedException.class);
    a.run(x::unlock);
    untimed.join();
  }

  public void aThreadInAConditionWaitDoesNotHoldItsLock() {
    Condition condition = y.newCondition();
    Call<Void> sleeper = a.queue(() -> within(y, condition::await));
    b.run(y::lock);
    Call<Void> entering = c.queue(() -> within(x, () -> pass(y)));
    b.run(condition::signal);
    b.run(y::unlock);
    sleeper.join();
    entering.join();
  }

  public void aConditionWaitNeedsItsLockBackSignalledOrNot() {
    for (boolean signalled : new boolean[] {false, true}) {
      ReentrantSleepLock inner = new ReentrantSleepLock().named("inner");
      Condition condition = inner.newCondition();
      Call<Void> sleeper =
          a.queue(() -> within(x, () -> within(inner, () -> condition.await(1, DAYS))));
      b.run(inner::lock);
      if (signalled) {
        b.run(condition::signal);
      }
      assertMentions(
          b.fails(DeadlockException.class, x::lock), "must take back ReentrantSleepLock \"inner\"");
      b.run(condition::signal);
      b.run(inner::unlock);
      sleeper.join();
    }
  }

  public void aHoldIsBookedAgainAfterAConditionWait() {
    Condition condition = x.newCondition();
    a.run(this::takeX);
    a.run(() -> condition.await(1, MICROSECONDS));
    b.run(y::lock);
    Call<Void> waiting = a.queue(y::lock);
    assertMentions(b.fails(DeadlockException.class, x::lock), ".takeX(");
    b.run(y::unlock);
    waiting.join();
  }

  public void aWriterGivesUpItsReadHoldInAConditionWait() {
    ReadWriteLock lock = new PhaseFairReadWriteLock();
    Condition condition = lock.writeLock().newCondition();
    Call<Void> sleeper =
        a.queue(() -> within(lock.writeLock(), () -> within(lock.readLock(), condition::await)));
    b.run(lock.readLock()::lock);
    Call<Void> writer = c.queue(() -> within(x, () -> within(lock.writeLock(), condition::signal)));
    b.run(lock.readLock()::unlock);
    writer.join();
    sleeper.join();
  }

  public void aHoareSignallerMustTakeTheMonitorBack() {
    HoareMonitor monitor = new HoareMonitor().named("hoare");
    HoareMonitor.Condition condition = monitor.newCondition();
    Call<Void> sleeper =
        a.queue(
            () -> {
              try (Hold inside = monitor.hold()) {
                condition.await();
                pass(x);
              }
            });
    b.run(x::lock);
    b.run(monitor::enter);
    Call<Void> signaller = b.start(condition::signal);
    assertMentions(sleeper.fails(DeadlockException.class), "must take back HoareMonitor \"hoare\"");
    signaller.join();
    assertTrue(b.get(monitor::isOccupiedByCurrentThread));
  }

  public void aThreadThatSignalledAndLeftHoldsNothing() {
    HoareMonitor monitor = new HoareMonitor();
    HoareMonitor.Condition condition = monitor.newCondition();
    a.run(monitor::enter);
    Call<Void> sleeper = a.queue(condition::await);
    b.run(monitor::enter);
    b.run(condition::signalAndLeave);
    sleeper.join();
    assertBDoesNotHold(monitor::hold, () -> a.run(monitor::leave));
  }

  public void aThreadThatGaveUpOnAGuardHoldsNothing() {
    Monitor monitor = new Monitor();
    Call<Void> sleeper = b.queue(() -> monitor.enterWhen(() -> false));
    a.run(monitor::enter);
    b.interrupt();
    sleeper.fails(InterruptedException.class);
    assertBDoesNotHold(monitor::hold, () -> a.run(monitor::leave));
  }

  /** Builds what would be a cycle if B held the lock that A holds. */
  private void assertBDoesNotHold(Way lock, Runnable release) {
    c.run(x::lock);
    Call<Void> behindC = b.queue(() -> pass(x));
    Call<Void> behindA = c.queue(() -> lock.take().close());
    release.run();
    behindA.join();
    c.run(x::unlock);
    behindC.join();
  }

  public void aWaitForAGuardNeedsTheMonitor() {
    for (boolean inside : new boolean[] {false, true}) {
      Monitor monitor = new Monitor().named("guarded");
      AtomicBoolean open = new AtomicBoolean();
      a.run(x::lock);
      if (inside) {
        a.run(monitor::enter);
      }
      Call<Void> sleeper = a.queue(() -> monitor.enterWhen(open::get));
      b.run(monitor::enter);
      assertMentions(b.fails(DeadlockException.class, x::lock), "Monitor \"guarded\"");
      open.set(true);
      b.run(monitor::leave);
      sleeper.join();
      a.run(x::unlock);
    }
  }

  public void aThreadHoldsTheMonitorWhileItEvaluatesGuardsOnItsWayOut() {
    Monitor monitor = new Monitor().named("guarded");
    Call<Void> sleeper =
        a.queue(
            () ->
                monitor.enterWhen(
                    () -> {
                      pass(x);
                      return false;
                    }));
    b.run(monitor::enter);
    c.run(x::lock);
    Call<Void> entering = c.queue(monitor::enter);
    b.run(monitor::leave);
    entering.join();
    c.run(monitor::leave);
    // What a guard throws goes to the call that was given the guard.
    assertMentions(sleeper.fails(DeadlockException.class), "holds Monitor \"guarded\"");
  }

  public void aTimedWaitIsNoPartOfACycleWhileALockIsTakenBack() {
    AtomicInteger tries = new AtomicInteger();
    Lock patient =
        new ReentrantLock() {
          @Override
          public void lock() {
            try {
              if (tries.incrementAndGet() > 1 && y.tryLock(1, DAYS)) {
                y.unlock();
              }
            } catch (InterruptedException givenUp) {
              // It can do without y.
            }
            super.lock();
          }
        };
    WaitChannels<String> channels = new WaitChannels<>();
    Call<Void> sleeper =
        a.queue(() -> within(x, () -> within(patient, () -> channels.sleep("key", patient))));
    b.run(y::lock);
    assertEquals(1, channels.wakeup("key"));
    eventually(() -> y.hasQueuedThreads() && a.thread().getState() == Thread.State.TIMED_WAITING);
    Call<Void> other = b.queue(() -> pass(x));
    a.interrupt();
    sleeper.join();
    other.join();
  }

  public void aCycleClosedByAChannelSleeperIsToldToTheOtherThread() {
    WaitChannels<String> channels = new WaitChannels<>();
    Call<Void> sleeper = a.queue(() -> within(x, () -> within(y, () -> channels.sleep("key", y))));
    Call<Void> other = b.queue(() -> within(y, () -> pass(x)));
    assertEquals(1, channels.wakeup("key"));
    assertMentions(other.fails(DeadlockException.class), "must take back SleepLock \"y\"");
    sleeper.join();
  }

  public void aRequestForSeveralKeysWaitsForEachHolder() {
    KeyedLock<String> keys = new KeyedLock<String>().named("rows");
    Hold one = a.get(() -> keys.hold("one"));
    c.get(() -> keys.hold("three"));
    b.get(() -> keys.hold("two"));
    Call<Void> waiting = b.queue(() -> keys.hold("one").close());
    assertMentions(
        a.fails(DeadlockException.class, () -> keys.holdAll(List.of("three", "free", "two"))),
        "holds key one of KeyedLock \"rows\"",
        "waits for key two of KeyedLock \"rows\", held by thread \"actor-B\"");
    assertFalse(keys.isLocked("free"));
    assertEquals(0, keys.getQueueLength("three"));
    a.run(one::close);
    waiting.join();
  }

  public void aRequestThatWaitsItsTurnForAFreeKeyIsPartOfACycle() {
    KeyedLock<String> keys = new KeyedLock<>(/* maxPasses= */ 0);
    Hold one = a.get(() -> keys.hold("one"));
    Call<Void> both = c.queue(() -> keys.holdAll(List.of("one", "two")).close());
    b.run(x::lock);
    Call<Void> first = a.queue(() -> pass(x));
    assertMentions(
        b.fails(DeadlockException.class, () -> keys.hold("two")),
        "queued behind thread \"actor-C\"");
    b.run(x::unlock);
    first.join();
    a.run(one::close);
    both.join();
  }

  public void aRequestThatMayPassAWaiterDoesNotWaitForIt() {
    KeyedLock<String> keys = new KeyedLock<>(/* maxPasses= */ 1);
    Hold one = a.get(() -> keys.hold("one"));
    Hold two = d.get(() -> keys.hold("two"));
    Call<Void> both = c.queue(() -> keys.holdAll(List.of("one", "two")).close());
    b.run(x::lock);
    Call<Void> first = a.queue(() -> pass(x));
    Call<Void> passing = b.queue(() -> keys.hold("two").close());
    d.run(two::close);
    passing.join();
    b.run(x::unlock);
    first.join();
    a.run(one::close);
    both.join();
  }

  /** Hand-offs, time-outs and interrupts are in flight all the time, and no cycle ever forms. */
  public void threadsThatKeepAnOrderAreNeverTold() {
    Seeded seeded = Seeded.forTest("DeadlockScenarios");
    List<HoldableLock[]> locks = mixedLocks();
    inParallelWithInterrupts(
        4,
        seeded,
        index -> {
          var random = seeded.random(index);
          for (int round = 0; round < 1_500; round++) {
            int outer = random.nextInt(locks.size());
            int inner = random.nextInt(locks.size());
            HoldableLock next = locks.get(inner)[random.nextInt(2)];
            try (Hold held = locks.get(outer)[random.nextInt(2)].hold()) {
              Thread.yield();
              if (inner > outer) {
                next.hold().close();
              } else if (inner < outer && next.tryLock(20, MICROSECONDS)) {
                next.unlock();
              }
            } catch (InterruptedException expected) {
              // On to the next round.
            }
          }
        });
    assertEquals(List.of(), reports);
  }

  public void threadsThatKeepNoOrderNeverHang() {
    Seeded seeded = Seeded.forTest("DeadlockScenarios");
    List<HoldableLock[]> locks = mixedLocks();
    AtomicInteger told = new AtomicInteger();
    inParallel(
        4,
        index -> {
          var random = seeded.random(index);
          while (told.get() < 100) {
            int outer = random.nextInt(locks.size());
            int inner = (outer + 1 + random.nextInt(locks.size() - 1)) % locks.size();
            try (Hold held = locks.get(outer)[random.nextInt(2)].hold()) {
              Thread.yield();
              locks.get(inner)[random.nextInt(2)].hold().close();
            } catch (DeadlockException expected) {
              told.incrementAndGet();
            }
          }
        });
    locks.forEach(lock -> assertTrue(lock[0].tryLock(), lock[0]::toString));
  }

  /** Returns both sides of several locks that park at once, and so inspect every wait. */
  private static List<HoldableLock[]> mixedLocks() {
    var fair = new SleepLock(true, Waiting.PARK);
    var morris = new MorrisMutex(Waiting.PARK);
    var phased = new PhaseFairReadWriteLock(Waiting.PARK);
    var passing = new SleepReadWriteLock(Waiting.PARK);
    var writerFirst = new WriterPriorityReadWriteLock(Waiting.PARK);
    var readerFirst = new ReaderPriorityReadWriteLock(Waiting.PARK);
    return List.of(
        new HoldableLock[] {fair, fair},
        new HoldableLock[] {phased.writeLock(), phased.readLock()},
        new HoldableLock[] {morris, morris},
        new HoldableLock[] {passing.writeLock(), passing.readLock()},
        new HoldableLock[] {writerFirst.writeLock(), writerFirst.readLock()},
        new HoldableLock[] {readerFirst.writeLock(), readerFirst.readLock()});
  }

  static void pass(Lock lock) {
    lock.lock();
    lock.unlock();
  }

  static void within(Lock lock, Action action) throws Exception {
    lock.lock();
    try {
      action.run();
    } finally {
      lock.unlock();
    }
  }
}
