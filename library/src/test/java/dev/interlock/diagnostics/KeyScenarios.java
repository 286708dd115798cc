package dev.interlock.diagnostics;

import static dev.interlock.diagnostics.DeadlockScenarios.pass;
import static dev.interlock.diagnostics.DeadlockScenarios.within;
import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.Hold;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.testing.Call;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;

/** Checked mode calls keys where the program does not, and that must not change what it does. */
// Actors lock in one call and unlock in a later one.
@SuppressWarnings({"LockNotBeforeTry", "MustBeClosedChecker"})
final class KeyScenarios extends Scenarios {
  private final KeyedLock<Key> keys = new KeyedLock<>();
  private final SleepLock x = new SleepLock().named("x");
  private final SleepLock y = new SleepLock().named("y");

  /** All have one hash code, and run an action when they are printed or compared. */
  private record Key(Runnable action) {
    @Override
    public boolean equals(Object other) {
      action.run();
      return other == this;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public String toString() {
      action.run();
      return "printed";
    }
  }

  public void aKeyThatLocksToPrintItselfIsPrintedOnceAndSetsNoOrder() throws Exception {
    AtomicInteger calls = new AtomicInteger();
    Key key =
        new Key(
            () -> {
              calls.incrementAndGet();
              pass(y);
            });
    holdAndPassX(key);
    assertEquals(1, calls.get());
    within(y, () -> keys.hold(key).close());
    assertEquals(List.of(), reports);
  }

  public void printingAKeyDoesNotMakeADeadlock() {
    Key key = new Key(() -> pass(y));
    Hold held = a.get(() -> keys.hold(key));
    b.run(y::lock);
    Call<Void> waiting = b.queue(() -> keys.hold(key).close());
    a.run(() -> pass(x));
    a.run(held::close);
    waiting.join();
    assertEquals(List.of(), reports);
  }

  public void aKeyThatNeedsALockOfTheCycleIsNamedByItsClass() {
    Key key = new Key(() -> pass(x));
    Hold held = a.get(() -> keys.hold(key));
    b.run(x::lock);
    Call<Void> waiting = b.queue(() -> keys.hold(key).close());
    assertMentions(a.fails(DeadlockException.class, x::lock), "holds key " + Key.class.getName());
    assertFalse(x.hasQueuedThreads());
    a.run(held::close);
    waiting.join();
  }

  public void aKeyThatThrowsDoesNotFailTheCallOfAnotherLock() throws Exception {
    Runnable fail =
        () -> {
          throw new StackOverflowError("as from two objects that print each other");
        };
    Key first = new Key(fail);
    holdAndPassX(first);
    holdAndPassX(new Key(fail)); // Only checked mode compares it with the first.
    within(x, () -> keys.hold(first).close());
    assertEquals(1, reports.size());
  }

  public void aRefusedSecondHoldOfAKeySetsNoOrder() throws Exception {
    Key key = new Key(() -> {});
    try (Hold held = keys.hold(key)) {
      within(x, () -> assertThrows(IllegalMonitorStateException.class, () -> keys.hold(key)));
    }
    assertEquals(List.of(), reports);
  }

  public void readWriteKeysKeepTheirOrderWhileTheyAreIdle() throws Exception {
    KeyedReadWriteLock<List<String>> files = new KeyedReadWriteLock<List<String>>().named("files");
    Function<String, Lock> file = name -> files.forKey(List.of(name)).writeLock();
    within(file.apply("log"), () -> pass(x));
    within(x, () -> pass(file.apply("index")));
    within(file.apply("log"), () -> pass(file.apply("log")));
    assertEquals(List.of(), reports);
    assertMentions(files, "[0 keys");
    within(x, () -> pass(file.apply("log")));
    assertEquals(1, reports.size());
    assertMentions(reports.get(0), "[log]", "files");
  }

  private void holdAndPassX(Key key) throws InterruptedException {
    try (Hold held = keys.hold(key)) {
      pass(x);
    }
  }
}
