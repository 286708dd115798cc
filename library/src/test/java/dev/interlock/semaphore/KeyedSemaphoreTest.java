package dev.interlock.semaphore;

import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.PARKS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.AwkwardKey;
import dev.interlock.Hold;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testkit.LockContract;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphLayout;

@Tag("KeyedSemaphore")
// Holds are taken in one call and closed in another, and callbacks report through lists.
@SuppressWarnings({"MustBeClosedChecker", "FutureReturnValueIgnored"})
class KeyedSemaphoreTest extends ConcurrentTest {
  private KeyedSemaphore<Object> semaphore = new KeyedSemaphore<>(1);

  @Nested
  class OnePermit extends LockContract {
    OnePermit() {
      super(KeyAsLock::new, FIFO, PARKS);
    }
  }

  /** A key's only permit as a lock. */
  private static final class KeyAsLock implements Lock {
    private final KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(1);
    private volatile Hold latest;

    @Override
    public void lock() {
      latest = semaphore.holdUninterruptibly("x");
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      latest = semaphore.hold("x");
    }

    @Override
    public boolean tryLock() {
      return keep(semaphore.tryHold("x"));
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      return keep(semaphore.tryHold("x", time, unit));
    }

    @Override
    public void unlock() {
      latest.close();
    }

    @Override
    public Condition newCondition() {
      throw new UnsupportedOperationException();
    }

    private boolean keep(Hold hold) {
      if (hold != null) {
        latest = hold;
      }
      return hold != null;
    }
  }

  @Tag("exclusion")
  @Test
  void equalKeysShareALimitAndCollidingKeysDoNot() {
    semaphore = new KeyedSemaphore<>(3);
    List<Hold> holds = new ArrayList<>();
    for (int taken = 0; taken < 3; taken++) {
      for (int id = 0; id < 20; id++) {
        assertEquals(3 - taken, semaphore.availablePermits(new AwkwardKey(id)));
        holds.add(semaphore.tryHold(new AwkwardKey(id)));
      }
    }
    assertNull(semaphore.tryHold(new AwkwardKey(7)));
    a.run(holds.get(7)::close);
    b.run(holds.get(7)::close);
    assertEquals(1, semaphore.availablePermits(new AwkwardKey(7)), "a second close is ignored");
    assertEquals(0, semaphore.availablePermits(new AwkwardKey(8)));
    holds.forEach(Hold::close);
    assertIdle();
  }

  @Tag("fifo")
  @Tag("wake-up")
  @Test
  void threadsAndFuturesOfAKeyTakeTurnsInOneLine() {
    Hold first = semaphore.tryHold("x");
    Call<Hold> second = a.queueGet(() -> semaphore.hold("x"));
    CompletableFuture<Hold> third = semaphore.holdAsync("x");
    Call<Hold> fourth = b.queueGet(() -> semaphore.tryHold("x", Duration.ofHours(1)));
    assertEquals(3, semaphore.getQueueLength("x"));
    semaphore.holdAsync("y").getNow(null).close();
    first.close();
    assertNull(semaphore.tryHold("x"));
    assertFalse(third.isDone());
    second.join().close();
    fourth.assertStillWaiting();
    third.getNow(null).close();
    fourth.join().close();
    assertIdle();
  }

  @Tag("fifo")
  @Test
  void aLongLineOfCallbacksRunsInOrderOnAConstantStack() {
    Hold first = semaphore.tryHold("x");
    AtomicInteger next = new AtomicInteger();
    for (int i = 0; i < 100_000; i++) {
      int place = i;
      semaphore
          .holdAsync("x")
          .thenAccept(
              hold -> {
                next.compareAndSet(place, place + 1);
                hold.close();
              });
    }
    first.close();
    assertEquals(100_000, next.get());
    assertIdle();
  }

  @Tag("memory")
  @Tag("cancellation")
  @Test
  void noWayOfGivingUpLeavesAnythingBehind() throws InterruptedException {
    long before = GraphLayout.parseInstance(semaphore).totalSize();
    Hold held = semaphore.hold("x");
    assertNull(semaphore.tryHold("x"));
    assertNull(semaphore.tryHold("x", 1, MICROSECONDS));
    Call<Hold> interrupted = a.queueGet(() -> semaphore.hold("x"));
    a.interrupt();
    interrupted.fails(InterruptedException.class);
    assertTrue(semaphore.holdAsync("x").cancel(false));
    assertTrue(semaphore.holdAsync("x").complete(() -> {}));
    assertFailsWith(TimeoutException.class, semaphore.holdAsync("x").orTimeout(1, MICROSECONDS));
    assertEquals(0, semaphore.getQueueLength("x"));
    assertEquals(0, semaphore.availablePermits("x"));
    held.close();
    assertEquals(before, GraphLayout.parseInstance(semaphore).totalSize());
  }

  @Tag("memory")
  @Tag("cancellation")
  @Test
  void aPermitThatAnExecutorNeverDeliversComesBack() {
    Hold held = semaphore.tryHold("x");
    for (String key : List.of("x", "idle")) {
      CompletableFuture<Hold> rejected =
          semaphore.holdAsync(
              key,
              task -> {
                throw new RejectedExecutionException();
              });
      held.close();
      assertFailsWith(RejectedExecutionException.class, rejected);
      assertIdle();
    }
    List<Runnable> tasks = new ArrayList<>();
    CompletableFuture<Hold> late = semaphore.holdAsync("x", tasks::add);
    assertEquals(0, semaphore.availablePermits("x"));
    assertTrue(late.cancel(false));
    assertIdle();
    CompletableFuture<Hold> next = semaphore.holdAsync("x", tasks::add);
    assertFalse(next.isDone());
    tasks.forEach(Runnable::run);
    assertNull(semaphore.tryHold("x"));
    next.join().close();
    assertIdle();
  }

  @Tag("memory")
  @Test
  void aClosedHoldAndACancelledFutureDoNotKeepTheKey() {
    Hold hold = semaphore.tryHold(new AwkwardKey(1));
    CompletableFuture<Hold> future = semaphore.holdAsync(new AwkwardKey(1));
    assertTrue(future.cancel(false));
    hold.close();
    assertFalse(GraphLayout.parseInstance(hold).getClasses().contains(AwkwardKey.class));
    assertIdle();
  }

  @Tag("isolation")
  @Test
  void aKeyThatThrowsOrChangesDoesNotStopARelease() {
    List<String> changing = new ArrayList<>(List.of("before"));
    Hold changed = semaphore.tryHold(changing);
    CompletableFuture<Hold> behind = semaphore.holdAsync(changing);
    changing.set(0, "after");
    Hold throwing = semaphore.tryHold(AwkwardKey.throwing(1));
    assertThrows(ArithmeticException.class, () -> semaphore.hold(AwkwardKey.throwing(2)));
    assertThrows(ArithmeticException.class, () -> semaphore.holdAsync(AwkwardKey.throwing(2)));
    throwing.close();
    changed.close();
    behind.getNow(null).close();
    assertIdle();
  }

  @Test
  void anEarlierInterruptIsRefusedOnlyByTheInterruptibleForms() {
    a.run(
        () -> {
          Thread.currentThread().interrupt();
          semaphore.holdUninterruptibly("x").close();
          semaphore.tryHold("x").close();
          assertThrows(InterruptedException.class, () -> semaphore.hold("x"));
          Thread.currentThread().interrupt();
          assertThrows(InterruptedException.class, () -> semaphore.tryHold("x", Duration.ZERO));
          assertFalse(Thread.interrupted());
        });
    assertIdle();
  }

  @Test
  void refusesBadArguments() {
    assertMentions(
        assertThrows(IllegalArgumentException.class, () -> new KeyedSemaphore<>(0)), "is 0");
    assertThrows(NullPointerException.class, () -> new KeyedSemaphore<>(1, null));
    assertThrows(NullPointerException.class, () -> semaphore.hold(null));
    assertThrows(NullPointerException.class, () -> semaphore.holdAsync(null));
    assertThrows(NullPointerException.class, () -> semaphore.holdAsync("x", null));
    assertThrows(NullPointerException.class, () -> semaphore.tryHold("x", 1, null));
    assertEquals(1, semaphore.getPermitsPerKey());
    assertSame(semaphore, semaphore.named("calls"));
    assertEquals("KeyedSemaphore \"calls\"[0 keys in use]", semaphore.toString());
  }

  /** The keys collide, and keep falling idle. */
  @Tag("exclusion")
  @Tag("cancellation")
  @Tag("memory")
  @Test
  void survivesRandomKeysFormsAndGivingUp() {
    semaphore = new KeyedSemaphore<>(2);
    Seeded seeded = Seeded.forTest("keyed semaphore mix");
    AtomicIntegerArray inside = new AtomicIntegerArray(2);
    inParallel(
        6,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < 5_000; i++) {
            int id = random.nextInt(inside.length());
            try (Hold hold = takeSomehow(new AwkwardKey(id), random)) {
              if (hold != null) {
                assertTrue(inside.incrementAndGet(id) <= 2);
                if (random.nextInt(64) == 0) {
                  LockSupport.parkNanos(1); // Makes the others queue, even on one CPU.
                }
                inside.decrementAndGet(id);
              }
            }
          }
        });
    assertIdle();
  }

  private Hold takeSomehow(Object key, Random random) throws InterruptedException {
    return switch (random.nextInt(4)) {
      case 0 -> semaphore.hold(key);
      case 1 -> semaphore.tryHold(key, random.nextInt(20), MICROSECONDS);
      case 2 -> semaphore.holdAsync(key).join();
      default -> cancelUnlessGranted(semaphore.holdAsync(key));
    };
  }

  private static Hold cancelUnlessGranted(CompletableFuture<Hold> future) {
    return future.cancel(false) ? null : future.join();
  }

  private static void assertFailsWith(
      Class<? extends Throwable> type, CompletableFuture<?> future) {
    assertInstanceOf(type, assertThrows(CompletionException.class, future::join).getCause());
  }

  private void assertIdle() {
    assertMentions(semaphore, "[0 keys");
  }
}
