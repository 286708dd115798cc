package dev.interlock.diagnostics;

import static dev.interlock.diagnostics.DeadlockScenarios.pass;
import static dev.interlock.diagnostics.DeadlockScenarios.within;
import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.diagnostics.Covered.Way;
import dev.interlock.diagnostics.Covered.Ways;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.ring.KFifo;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReadWriteLock;

/** Orders that must be reported, orders that must not, and what the graph may keep. */
// Whoever takes a way closes its hold, and the waits here are meant to time out.
@SuppressWarnings({"MustBeClosedChecker", "WaitNotInLoop"})
final class OrderScenarios extends Scenarios {
  private final ReentrantSleepLock x = new ReentrantSleepLock().named("x");
  private final ReentrantSleepLock y = new ReentrantSleepLock().named("y");
  private final ReentrantSleepLock z = new ReentrantSleepLock().named("z");
  private final KeyedLock<Object> keys = new KeyedLock<>();

  /** A field, because the order of a key is known only while the key is alive. */
  private final List<Integer> one = List.of(1);

  public void anOppositeOrderIsReportedOnceWithBothStacks() {
    for (Covered covered : Covered.values()) {
      reports.clear();
      Ways left = covered.named("left");
      Ways right = covered.named("right");
      for (int round = 0; round < 3; round++) {
        a.run(() -> oneWay(left, right));
        assertEquals(Math.min(round, 1), reports.size(), covered::name);
        b.run(() -> theOtherWay(left, right));
      }
      assertEquals(1, reports.size(), covered::name);
      assertEquals(Report.Kind.LOCK_ORDER, reports.get(0).kind());
      assertMentions(
          reports.get(0),
          "Now thread \"actor-B\"",
          "Earlier thread \"actor-A\"",
          "\"left\"",
          "\"right\"",
          ".oneWay(",
          ".theOtherWay(");
    }
  }

  private static void oneWay(Ways left, Ways right) throws InterruptedException {
    nest(left.first(), right.second());
  }

  private static void theOtherWay(Ways left, Ways right) throws InterruptedException {
    nest(right.first(), left.second());
  }

  private static void nest(Way outer, Way inner) throws InterruptedException {
    try (Hold held = outer.take()) {
      inner.take().close();
    }
  }

  public void aCircleOfThreeIsReported() throws Exception {
    nest(x::hold, y::hold);
    nest(y::hold, z::hold);
    assertEquals(List.of(), reports);
    nest(z::hold, x::hold);
    assertEquals(1, reports.size());
    assertMentions(reports.get(0), "\"x\"", "\"y\"", "\"z\"");
  }

  public void oneWrongOrderIsNotReportedAgainInALongerCircle() throws Exception {
    nest(x::hold, y::hold);
    nest(y::hold, x::hold);
    nest(x::hold, z::hold);
    nest(z::hold, y::hold);
    assertEquals(1, reports.size());
  }

  public void aReentrantHoldSetsNoOrder() throws Exception {
    within(x, () -> nest(y::hold, x::hold));
    ReadWriteLock both = new PhaseFairReadWriteLock();
    within(both.readLock(), () -> within(z, () -> pass(both.readLock())));
    within(both.writeLock(), () -> within(z, () -> pass(both.readLock())));
    assertEquals(List.of(), reports);
  }

  public void aTryFormSetsNoOrderButWhatItHoldsDoes() throws Exception {
    nest(x::hold, y::hold);
    try (Hold held = y.hold()) {
      assertTrue(x.tryLock());
      x.unlock();
      assertTrue(x.tryLock(1, DAYS));
      x.unlock();
    }
    assertEquals(List.of(), reports);
    assertTrue(y.tryLock());
    pass(x);
    y.unlock();
    assertEquals(1, reports.size());
  }

  public void aLockThatWasLetGoOutOfTurnSetsNoOrder() throws Exception {
    Hold first = x.hold();
    try (Hold second = y.hold()) {
      first.close();
    }
    pass(z);
    nest(z::hold, x::hold);
    assertEquals(List.of(), reports);
  }

  public void readersThatCannotBlockEachOtherMayTakeAnyOrder() throws Exception {
    var passing = new ReaderPriorityReadWriteLock();
    nest(passing.readLock()::hold, x::hold);
    nest(x::hold, passing.readLock()::hold);
    assertEquals(List.of(), reports);
    nest(x::hold, passing.writeLock()::hold);
    assertEquals(1, reports.size());

    var queueing = new PhaseFairReadWriteLock();
    nest(queueing.readLock()::hold, y::hold);
    nest(y::hold, queueing.readLock()::hold);
    assertEquals(2, reports.size());

    var bounded = new SleepReadWriteLock();
    nest(bounded.readLock()::hold, z::hold);
    nest(z::hold, bounded.readLock()::hold);
    assertEquals(3, reports.size());
  }

  public void waitingOnTheOuterOfTwoLocksReversesTheirOrder() throws Exception {
    Condition inner = y.newCondition();
    within(x, () -> within(y, () -> inner.await(1, MICROSECONDS)));
    assertEquals(List.of(), reports);
    Condition outer = x.newCondition();
    within(x, () -> within(y, () -> outer.await(1, MICROSECONDS)));
    assertEquals(1, reports.size());
  }

  public void equalKeysShareAnOrderAndOthersDoNot() throws Exception {
    List<Integer> two = List.of(2);
    keys.holdAll(List.of(two, one)).close();
    keys.holdAll(List.of(one, two)).close();
    nest(() -> keys.hold(one), x::hold);
    nest(x::hold, () -> keys.hold(two));
    assertEquals(List.of(), reports);
    nest(x::hold, () -> keys.hold(new ArrayList<>(one)));
    assertEquals(1, reports.size());
    assertMentions(reports.get(0), "key [1] of KeyedLock");
  }

  public void thePrivateLocksOfQueuesAreLeftOut() throws Exception {
    for (List<BlockingQueue<Integer>> queues :
        List.<List<BlockingQueue<Integer>>>of(
            List.of(new BoundedBuffer<>(2), new BoundedBuffer<>(2)),
            List.of(KFifo.manyToMany(2), KFifo.manyToMany(2)))) {
      queues.get(0).put(1);
      assertEquals(1, queues.get(0).drainTo(queues.get(1)));
      assertEquals(1, queues.get(1).drainTo(queues.get(0)));
    }
    assertEquals(List.of(), reports);
  }

  public void aHandlerThatThrowsFailsTheCallAndChangesNothing() throws Exception {
    RuntimeException failure = new IllegalStateException("from the handler");
    CheckedMode.setHandler(
        report -> {
          throw failure;
        });
    nest(x::hold, y::hold);
    assertSame(failure, assertThrows(RuntimeException.class, () -> nest(y::hold, x::hold)));
    assertFalse(x.isLocked() || y.isLocked());
    nest(y::hold, x::hold);
  }

  public void aHandlerCannotFailACallThatTakesItsLockBack() {
    List<Throwable> uncaught = new ArrayList<>();
    RuntimeException failure = new IllegalStateException("from the handler");
    CheckedMode.setHandler(
        report -> {
          throw failure;
        });
    a.thread().setUncaughtExceptionHandler((thread, thrown) -> uncaught.add(thrown));
    WaitChannels<String> channels = new WaitChannels<>();
    var sleeper = a.queue(() -> within(x, () -> within(y, () -> channels.sleep("key", x))));
    assertEquals(1, channels.wakeup("key"));
    sleeper.join();
    assertEquals(List.of(failure), uncaught);
  }

  public void aHandlerMayTakeLocksInAnyOrder() throws Exception {
    nest(z::hold, y::hold);
    CheckedMode.setHandler(
        report -> {
          pass(z);
          pass(x);
          reports.add(report);
        });
    nest(x::hold, y::hold);
    nest(y::hold, x::hold);
    assertEquals(1, reports.size());
    assertFalse(x.isLocked() || y.isLocked() || z.isLocked());
  }

  public void theGraphKeepsNoLockKeyOrThreadAlive() throws Exception {
    List<WeakReference<Object>> used = useBetweenXAndY();
    eventually(
        () -> {
          System.gc();
          return used.stream().allMatch(reference -> reference.refersTo(null));
        });
  }

  private List<WeakReference<Object>> useBetweenXAndY() throws Exception {
    // The name is held by the algorithm behind the lock, which is what the graph could keep.
    String name = "passing " + System.nanoTime();
    SleepLock lock = new SleepLock().named(name);
    Object key = new Object();
    Thread thread =
        new Thread(
            () -> {
              try (Hold outer = x.hold();
                  Hold middle = lock.hold()) {
                nest(() -> keys.hold(key), y::hold);
              } catch (InterruptedException e) {
                throw new AssertionError(e);
              }
            });
    thread.start();
    thread.join();
    return List.of(
        new WeakReference<>(name), new WeakReference<>(key), new WeakReference<>(thread));
  }

  public void theGraphDoesNotGrowWithLocksAndKeysOnceUsed() throws Exception {
    long before = heapAfterUsing(1_000);
    long growth = heapAfterUsing(10_000) - before;
    // Kept, they would take several megabytes. What may stay is the tables that held them.
    assertTrue(growth < 1_000_000, growth + " bytes");
  }

  private long heapAfterUsing(int count) throws Exception {
    for (int i = 0; i < count; i++) {
      within(x, () -> nest(new SleepLock()::hold, () -> keys.hold(new Object())));
      if (i % 1_000 == 0) {
        System.gc(); // So that what is left to sweep at the end is a small part.
      }
    }
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
