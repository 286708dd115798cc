package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.barrier.Barrier;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Crowds that only virtual threads can form. These tests need JDK 21. */
class VirtualThreadsTest extends ConcurrentTest {
  private static final int CROWD = 50_000;

  private final AtomicInteger returned = new AtomicInteger();
  private final AtomicInteger interrupted = new AtomicInteger();

  @ParameterizedTest
  @EnumSource(names = {"SLEEP_LOCK", "MORRIS_MUTEX", "FIFO_SEMAPHORE"})
  void aCrowdThatIsInterruptedInRandomOrderLeavesTheQueue(Subject subject) {
    Lock lock = subject.create().lock();
    a.run(lock::lock);
    List<Thread> crowd = parked(CROWD, lock::lockInterruptibly);
    Call<Void> last = b.queue(lock::lock);
    Collections.shuffle(crowd, Seeded.forTest("crowd at " + subject).random(0));
    crowd.forEach(Thread::interrupt);
    eventually(() -> interrupted.get() == CROWD, () -> interrupted + " have left");
    a.run(lock::unlock);
    last.join();
  }

  @ParameterizedTest
  @MethodSource("dev.interlock.Subject#thatPark")
  void aCrowdIsServed(Subject subject) {
    Subject.Sides sides = subject.create();
    int count = 2_000;
    a.run(sides.blocker()::lock);
    parked(
        count,
        () -> {
          sides.lock().lockInterruptibly();
          sides.lock().unlock();
        });
    a.run(sides.blocker()::unlock);
    eventually(() -> returned.get() == count, () -> returned + " were served");
  }

  @Test
  void aLightswitchAndABarrierCountBeyondSixteenBits() throws BrokenBarrierException {
    int count = 70_000;
    FifoSemaphore room = FifoSemaphore.bounded(1);
    Lightswitch lightswitch = Lightswitch.over(room);
    Barrier barrier = new Barrier(count + 1);
    parked(
        count,
        () -> {
          try (Hold hold = lightswitch.hold()) {
            barrier.await();
          }
        });
    eventually(() -> barrier.getNumberWaiting() == count);
    assertEquals(count, lightswitch.getOccupancy());
    barrier.arrive();
    eventually(() -> returned.get() == count, () -> returned + " have left");
    assertEquals(1, room.availablePermits());
  }

  /** Spinners that never gave up their carriers would keep the holder from ever running again. */
  @ParameterizedTest
  @EnumSource(names = {"SLEEP_LOCK", "SPIN_LOCK", "FIFO_SEMAPHORE"})
  void moreSpinnersThanCarriersDoNotStarveTheHolder(Subject subject) {
    Lock lock = subject.create(Waiting.SPIN).lock();
    Actor holder = virtualActor("holder");
    holder.run(lock::lock);
    List<Call<Void>> spinners = new ArrayList<>();
    for (int i = Runtime.getRuntime().availableProcessors(); i >= 0; i--) {
      spinners.add(
          virtualActor("spinner-" + i)
              .start(
                  () -> {
                    lock.lockInterruptibly();
                    lock.unlock();
                  }));
    }
    holder.run(lock::unlock);
    spinners.forEach(Call::join);
  }

  /** Starts that many virtual threads, and returns them once each has parked. */
  private List<Thread> parked(int count, Action action) {
    ThreadFactory factory = Threads.virtual();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Thread thread =
          factory.newThread(
              () -> {
                try {
                  action.run();
                  returned.incrementAndGet();
                } catch (InterruptedException e) {
                  interrupted.incrementAndGet();
                } catch (Exception e) {
                  throw new IllegalStateException(e);
                }
              });
      thread.start();
      threads.add(thread);
    }
    threads.forEach(thread -> eventually(() -> thread.getState() == Thread.State.WAITING));
    return threads;
  }

  /** An interrupt leaves a permit behind, which makes the next park return at once. */
  @ParameterizedTest
  @EnumSource(names = {"SLEEP_LOCK", "SPIN_LOCK", "FIFO_SEMAPHORE"})
  @SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
  void interruptedSpinnersLeaveTheirCarriersToo(Subject subject) {
    Lock lock = subject.create(Waiting.SPIN).lock();
    Actor holder = virtualActor("holder");
    holder.run(lock::lock);
    AtomicInteger started = new AtomicInteger();
    List<Call<Void>> spinners = new ArrayList<>();
    for (int i = Runtime.getRuntime().availableProcessors(); i >= 0; i--) {
      spinners.add(
          virtualActor("spinner-" + i)
              .start(
                  () -> {
                    started.incrementAndGet();
                    Thread.currentThread().interrupt();
                    lock.lock();
                    lock.unlock();
                  }));
    }
    eventually(() -> started.get() == spinners.size());
    holder.run(lock::unlock);
    spinners.forEach(Call::join);
  }
}
