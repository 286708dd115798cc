package dev.interlock.diagnostics;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.Hold;
import dev.interlock.diagnostics.Covered.Ways;
import dev.interlock.lock.SleepLock;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.Rcu.Section;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReadWriteLock;

/** A thread's locals are erased while it holds something, as the common pool does between tasks. */
// Actors take in one call and give back in a later one.
@SuppressWarnings({"LockNotBeforeTry", "MustBeClosedChecker"})
final class ErasureScenarios extends Scenarios {
  private final List<String> reclaimed = new CopyOnWriteArrayList<>();
  private final Rcu<String> rcu = new Rcu<>("v1", reclaimed::add);

  public void sectionsCloseAndLeaveOtherReadersAlone() {
    Section<String> outer = a.get(rcu::enter);
    Section<String> inner = a.get(rcu::enter);
    Section<String> other = b.get(rcu::enter);
    rcu.publish("v2");
    erase(a);
    a.run(inner::close);
    a.run(outer::close);
    assertEquals(List.of(), reclaimed);
    b.run(other::close);
    assertEquals(List.of("v1"), reclaimed);
    a.fails(IllegalMonitorStateException.class, new SleepReadWriteLock().readLock()::unlock);
  }

  public void aNewSectionNestsInTheOldOneAndOutlastsIt() {
    Section<String> old = a.get(rcu::enter);
    rcu.publish("v2");
    erase(a);
    a.fails(IllegalMonitorStateException.class, rcu::synchronize);
    Section<String> fresh = a.get(rcu::enter);
    assertEquals("v1", fresh.get());
    a.run(old::close);
    assertEquals(List.of(), reclaimed);
    a.run(fresh::close);
    assertEquals(List.of("v1"), reclaimed);
    assertTrue(rcu.trySynchronize());
  }

  /** No pool does this to a virtual thread, so its record is not kept, but no harm may follow. */
  public void aVirtualThreadsStaleSectionRefusesToClose() {
    Actor reader = virtualActor("reader");
    Section<String> stale = reader.get(rcu::enter);
    rcu.publish("v2");
    erase(reader);
    reader.fails(IllegalMonitorStateException.class, stale::close);
    Section<String> fresh = reader.get(rcu::enter);
    rcu.publish("v3");
    reader.fails(IllegalMonitorStateException.class, stale::close);
    assertEquals(List.of("v1", "v2"), List.of(stale.get(), fresh.get()));
    assertEquals(List.of(), reclaimed);
    reader.run(fresh::close);
    assertEquals(List.of("v2"), reclaimed);
  }

  public void aReaderNestsPastAQueuedWriterAndUnlocks() {
    for (ReadWriteLock lock : readWriteLocks()) {
      a.run(lock.readLock()::lock);
      Call<Void> writer = b.queue(lock.writeLock()::lock);
      erase(a);
      assertTrue(a.get(() -> lock.readLock().tryLock()));
      a.fails(IllegalMonitorStateException.class, lock.writeLock()::lock);
      a.run(lock.readLock()::unlock);
      writer.assertStillWaiting();
      erase(a);
      a.run(lock.readLock()::unlock);
      writer.join();
      a.fails(IllegalMonitorStateException.class, lock.readLock()::unlock);
      b.run(lock.writeLock()::unlock);
    }
  }

  public void aWriterDowngrades() {
    for (ReadWriteLock lock : readWriteLocks()) {
      a.run(lock.writeLock()::lock);
      a.run(lock.readLock()::lock);
      erase(a);
      a.run(lock.writeLock()::unlock);
      assertFalse(b.get(() -> lock.writeLock().tryLock()));
      a.run(lock.readLock()::unlock);
      assertTrue(b.get(() -> lock.writeLock().tryLock()));
      b.run(lock.writeLock()::unlock);
    }
  }

  public void checkedModeStillSeesWhatTheThreadHolds() {
    assumeTrue(CheckedMode.isEnabled());
    for (Covered covered : Covered.values()) {
      Ways ways = covered.named("held");
      SleepLock other = new SleepLock();
      Hold hold = a.get(ways.first()::take);
      erase(a);
      b.run(other::lock);
      Call<Void> first = a.queue(other::lock);
      assertMentions(b.fails(DeadlockException.class, ways.second()::take), "\"held\"");
      b.run(other::unlock);
      first.join();
      erase(a);
      a.run(other::unlock);
      a.run(hold::close);
      b.run(() -> ways.second().take().close());
    }
  }

  public void aThreadThatHasEndedIsNotKept() {
    Thread thread = new Thread(() -> rcu.update(old -> rcu.read(value -> value + "+")));
    WeakReference<Thread> ended = new WeakReference<>(thread);
    thread.start();
    thread = null;
    eventually(
        () -> {
          System.gc();
          return ended.get() == null;
        });
    assertEquals(List.of("v1"), reclaimed);
  }

  private static List<ReadWriteLock> readWriteLocks() {
    return List.of(
        new SleepReadWriteLock(),
        new SleepReadWriteLock(true),
        new PhaseFairReadWriteLock(),
        new ReaderPriorityReadWriteLock(),
        new WriterPriorityReadWriteLock());
  }

  private static void erase(Actor actor) {
    ThreadLocal<String> witness = new ThreadLocal<>();
    actor.run(
        () -> {
          witness.set("kept");
          Field locals = Thread.class.getDeclaredField("threadLocals");
          locals.setAccessible(true);
          locals.set(Thread.currentThread(), null);
          assertNull(witness.get());
        });
  }
}
