package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.barrier.Barrier;
import dev.interlock.lock.SleepLock;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Threads;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** How a thread passes the time, in every kind of wait. */
class WaitingTest extends ConcurrentTest {
  private static final Duration WATCH = Duration.ofMillis(100);

  /** A kind of wait: what makes it necessary, the wait itself, and what ends it. */
  private record Wait(String name, Action block, Action await, Action end) {}

  @ParameterizedTest
  @EnumSource(names = {"ADAPTIVE", "PARK"})
  void aWaiterUsesNextToNoCpuEvenAfterAnInterrupt(Waiting waiting) {
    List<Wait> waits = everyWait(waiting);
    List<Call<Void>> calls = new ArrayList<>();
    for (Wait wait : waits) {
      a.run(wait.block());
      Actor waiter = actor(wait.name());
      calls.add(waiter.queue(wait.await()));
      waiter.interrupt();
    }
    List<Long> before = calls.stream().map(Call::cpuNanos).toList();
    letPass(WATCH);
    for (int i = 0; i < waits.size(); i++) {
      long used = calls.get(i).untilParked().cpuNanos() - before.get(i);
      assertTrue(used < WATCH.toNanos() / 10, waits.get(i).name() + " used " + used + " ns");
      a.run(waits.get(i).end());
      assertTrue(calls.get(i).leftInterrupted());
      calls.get(i).join();
    }
  }

  @Test
  void spinNeverParks() {
    for (Wait wait : everyWait(Waiting.SPIN)) {
      a.run(wait.block());
      Call<Long> call = b.startGet(() -> Threads.timesParkedIn(wait.await())).untilSpinning();
      call.assertStillWaiting();
      a.run(wait.end());
      assertEquals(0, call.join(), wait.name());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SLEEP_LOCK", "FAIR_SLEEP_LOCK", "REENTRANT_SLEEP_LOCK", "MORRIS_MUTEX"})
  void theJvmDetectsADeadlock(Subject subject) {
    Lock one = subject.create().lock();
    Lock other = subject.create().lock();
    // B gets its lock from a previous owner, so the owner that shows must be the new one.
    c.run(other::lock);
    Call<Void> handed = b.queue(other::lock);
    c.run(other::unlock);
    handed.join();
    a.run(one::lock);
    a.queue(other::lockInterruptibly);
    b.queue(one::lockInterruptibly);

    List<Long> both = List.of(Threads.id(a.thread()), Threads.id(b.thread()));
    eventually(
        () -> {
          long[] found = ManagementFactory.getThreadMXBean().findDeadlockedThreads();
          return found != null && Arrays.stream(found).boxed().toList().containsAll(both);
        },
        () -> "the deadlock was not detected");
  }

  @ParameterizedTest
  @MethodSource("dev.interlock.Subject#thatPark")
  void mustBeGiven(Subject subject) {
    assertThrows(NullPointerException.class, () -> subject.create(null));
  }

  private static List<Wait> everyWait(Waiting waiting) {
    List<Wait> waits = new ArrayList<>();
    for (Subject subject : Subject.thatPark()) {
      Subject.Sides sides = subject.create(waiting);
      waits.add(
          new Wait(
              subject.name(), sides.blocker()::lock, sides.lock()::lock, sides.blocker()::unlock));
    }
    Barrier barrier = new Barrier(2, null, waiting);
    waits.add(new Wait("barrier", () -> {}, barrier::awaitUninterruptibly, barrier::arrive));

    SleepLock lock = new SleepLock(waiting);
    Condition condition = lock.newCondition();
    AtomicBoolean ended = new AtomicBoolean();
    Action await =
        () -> {
          try (Hold hold = lock.hold()) {
            while (!ended.get()) {
              condition.awaitUninterruptibly();
            }
          }
        };
    Action signal =
        () -> {
          try (Hold hold = lock.hold()) {
            ended.set(true);
            condition.signal();
          }
        };
    waits.add(new Wait("condition", () -> {}, await, signal));
    return waits;
  }
}
