package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Timeouts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each {@link HoldForm} of each kind of synchronizer, with each outcome. */
class HoldGridTest extends ConcurrentTest {
  /** Something to hold, with the arguments that come before a time-out. */
  record Target(Object object, List<?> arguments) {
    static Target of(Object object, Object... arguments) {
      return new Target(object, List.of(arguments));
    }

    Hold take(HoldForm form, Timeouts timeout) throws Exception {
      return form.call(object, arguments, timeout);
    }

    Hold take(HoldForm form) throws Exception {
      return take(form, Timeouts.LONG);
    }
  }

  /** A hold of {@code blocker} and one of {@code tested} exclude each other. */
  record Pair(Target blocker, Target tested, boolean owned) {
    static Pair owned(Object object, Object... arguments) {
      return new Pair(Target.of(object, arguments), Target.of(object, arguments), true);
    }
  }

  private static List<Pair> pairs() {
    var peterson = new PetersonLock();
    var readWrite = new SleepReadWriteLock();
    var groups = new GroupLock<String>();
    var file = new KeyedReadWriteLock<String>().forKey("key");
    var host = Target.of(new KeyedSemaphore<String>(1), "key");
    return List.of(
        Pair.owned(new SleepLock()),
        Pair.owned(new ReentrantSleepLock(true)),
        Pair.owned(new MorrisMutex()),
        Pair.owned(new SpinLock()),
        Pair.owned(new SeqLock().writeLock()),
        Pair.owned(new SleepReadWriteLock().writeLock()),
        Pair.owned(new KeyedLock<String>(), "key"),
        new Pair(host, host, false),
        new Pair(Target.of(file.writeLock()), Target.of(file.readLock()), true),
        new Pair(Target.of(peterson.left()), Target.of(peterson.right()), true),
        new Pair(Target.of(readWrite.writeLock()), Target.of(readWrite.readLock()), true),
        new Pair(Target.of(groups.forGroup("red")), Target.of(groups.forGroup("blue")), true));
  }

  private static List<Arguments> cross(Predicate<HoldForm> wanted) {
    List<Arguments> all = new ArrayList<>();
    Stream.of(HoldForm.values())
        .filter(wanted)
        .forEach(form -> pairs().forEach(pair -> all.add(Arguments.of(form, pair))));
    return all;
  }

  static List<Arguments> allForms() {
    return cross(form -> true);
  }

  static List<Arguments> tryForms() {
    return cross(HoldForm::isTry);
  }

  static List<Arguments> waitingForms() {
    return cross(form -> form != HoldForm.TRY);
  }

  @ParameterizedTest
  @MethodSource("allForms")
  void aHoldKeepsOthersOutAndGivesBackExactlyOnce(HoldForm form, Pair pair) {
    Hold stale = b.get(() -> pair.tested().take(form));
    assertTaken(pair);
    b.run(stale::close);
    assertFree(pair);

    Hold fresh = b.get(() -> pair.tested().take(form));
    b.run(stale::close);
    assertTaken(pair);
    b.run(fresh::close);
    assertFree(pair);
  }

  @ParameterizedTest
  @MethodSource("allForms")
  void anotherThreadMayCloseOnlyWhatHasNoOwner(HoldForm form, Pair pair) {
    Hold hold = b.get(() -> pair.tested().take(form));
    if (pair.owned()) {
      c.fails(IllegalMonitorStateException.class, hold::close);
      assertTaken(pair);
      b.run(hold::close);
    } else {
      c.run(hold::close);
    }
    assertFree(pair);
  }

  @ParameterizedTest
  @MethodSource("tryForms")
  void aTryThatFailsReturnsNullAndTakesNothing(HoldForm form, Pair pair) {
    Hold blocking = a.get(() -> pair.blocker().take(HoldForm.HOLD));
    for (Timeouts timeout : List.of(Timeouts.MOST_NEGATIVE, Timeouts.ZERO, Timeouts.SHORT)) {
      long start = System.nanoTime();
      assertNull(b.get(() -> pair.tested().take(form, timeout)));
      assertTrue(!form.isTimed() || System.nanoTime() - start >= timeout.nanos(), "gave up early");
    }
    a.run(blocking::close);
    assertFree(pair);
  }

  @ParameterizedTest
  @MethodSource("waitingForms")
  void aWaitEndsAtTheRelease(HoldForm form, Pair pair) {
    Hold blocking = a.get(() -> pair.blocker().take(HoldForm.HOLD));
    Call<Hold> waiter = b.startGet(() -> pair.tested().take(form, Timeouts.LONGEST));
    waiter.assertStillWaiting();
    a.run(blocking::close);
    Hold hold = waiter.join();
    assertTaken(pair);
    b.run(hold::close);
    assertFree(pair);
  }

  @ParameterizedTest
  @MethodSource("waitingForms")
  void anInterruptEndsEveryWaitButTheUninterruptible(HoldForm form, Pair pair) {
    Hold blocking = a.get(() -> pair.blocker().take(HoldForm.HOLD));
    Call<Hold> waiter = b.startGet(() -> pair.tested().take(form));
    waiter.assertStillWaiting();
    b.interrupt();
    if (form.isInterruptible()) {
      waiter.fails(InterruptedException.class);
      a.run(blocking::close);
    } else {
      waiter.assertStillWaiting();
      a.run(blocking::close);
      b.run(waiter.join()::close);
    }
    assertEquals(!form.isInterruptible(), waiter.leftInterrupted());
    assertFree(pair);
  }

  @ParameterizedTest
  @MethodSource("allForms")
  void onlyInterruptibleFormsHeedAnEarlierInterrupt(HoldForm form, Pair pair) {
    Call<Hold> call =
        b.startGet(
            () -> {
              Thread.currentThread().interrupt();
              return pair.tested().take(form);
            });
    if (form.isInterruptible()) {
      call.fails(InterruptedException.class);
    } else {
      b.run(call.join()::close);
    }
    assertEquals(!form.isInterruptible(), call.leftInterrupted());
    assertFree(pair);
  }

  private void assertTaken(Pair pair) {
    assertNull(a.get(() -> pair.blocker().take(HoldForm.TRY)));
  }

  private void assertFree(Pair pair) {
    Hold hold = a.get(() -> pair.blocker().take(HoldForm.TRY));
    assertNotNull(hold);
    a.run(hold::close);
  }
}
