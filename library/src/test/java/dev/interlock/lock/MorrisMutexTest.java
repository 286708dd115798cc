package dev.interlock.lock;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.ConditionContract;
import dev.interlock.testkit.LockContract;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("MorrisMutex")
class MorrisMutexTest extends ConcurrentTest {
  private final MorrisMutex mutex = new MorrisMutex(Waiting.PARK);

  @Nested
  class Default extends LockContract {
    Default() {
      super(MorrisMutex::new, OWNED, PARKS, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class Spinning extends LockContract {
    Spinning() {
      super(() -> new MorrisMutex(Waiting.SPIN), OWNED, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class Conditions extends ConditionContract {
    Conditions() {
      super(MorrisMutex::new, OWNED, PARKS, DROP_IN);
    }
  }

  @Tag("ownership")
  @Test
  void misuseNamesTheLockAndTheThreads() {
    MorrisMutex lock = new MorrisMutex().named("accounts");
    a.run(lock::lock);
    assertMentions(
        b.fails(IllegalMonitorStateException.class, lock::unlock),
        "accounts",
        "actor-A",
        "actor-B");
    assertMentions(a.fails(IllegalMonitorStateException.class, lock::lock), "accounts", "actor-A");
  }

  @Test
  void reportsWhoHoldsIt() {
    MorrisMutex lock = new MorrisMutex();
    assertFalse(lock.isLocked());
    a.run(lock::lock);
    assertTrue(lock.isLocked());
    assertTrue(a.get(lock::isHeldByCurrentThread));
    assertFalse(lock.isHeldByCurrentThread());
    assertMentions(lock, "MorrisMutex", "actor-A");
    a.run(lock::unlock);
    assertFalse(lock.isLocked());
    assertFalse(a.get(lock::isHeldByCurrentThread));
  }

  @Test
  void isNotFirstInFirstOut() {
    List<Actor> served = new ArrayList<>();
    List<Actor> arrivals = List.of(b, c, d);
    a.run(mutex::lock);
    List<Call<Void>> calls =
        arrivals.stream()
            .map(
                actor ->
                    actor.queue(
                        () -> {
                          try (Hold hold = mutex.hold()) {
                            served.add(actor);
                          }
                        }))
            .toList();
    a.run(mutex::unlock);
    calls.forEach(Call::join);
    assertEquals(Set.copyOf(arrivals), Set.copyOf(served));
    assertNotEquals(arrivals, served);
  }

  @Tag("bounded-overtaking")
  @Test
  void theSecondRoomDrainsBeforeANewcomerGetsIn() {
    Map<Actor, Call<Void>> waiting = fillTheSecondRoom();
    Call<Void> newcomer = a.queue(mutex::lock);
    assertRooms(1, 2);
    assertEquals(3, mutex.getQueueLength());
    while (!waiting.isEmpty()) {
      Actor holder = nextIn(waiting);
      assertFalse(newcomer.isDone());
      assertFalse(
          holder.get(
              () -> {
                mutex.unlock();
                return mutex.tryLock();
              }));
    }
    newcomer.join();
  }

  @Tag("cancellation")
  @Test
  void theFirstTurnstileReopensWhenTheWholeSecondRoomGivesUp() {
    Map<Actor, Call<Void>> waiting = fillTheSecondRoom();
    Actor holder = nextIn(waiting);
    Call<Void> newcomer = a.queue(mutex::lock);
    waiting.keySet().forEach(Actor::interrupt);
    waiting.values().forEach(call -> call.fails(InterruptedException.class));
    assertRooms(1, 0);
    newcomer.assertStillWaiting();
    holder.run(mutex::unlock);
    newcomer.join();
    assertRooms(0, 0);
  }

  @Tag("cancellation")
  @Test
  void theSecondRoomDrainsWhenTheFirstGivesUp() {
    Map<Actor, Call<Void>> waiting = fillTheSecondRoom();
    assertFalse(a.get(() -> mutex.tryLock(Timeouts.SHORT.duration)));
    assertRooms(0, 2);
    while (!waiting.isEmpty()) {
      nextIn(waiting).run(mutex::unlock);
    }
    assertTrue(mutex.tryLock());
  }

  /** Takes one random step at a time, so the moment of each check-in is known exactly. */
  @Tag("bounded-overtaking")
  @Tag("cancellation")
  @Test
  void keepsItsBoundThroughRandomArrivalsAndGiveUps() {
    Random random = Seeded.forTest("MorrisMutex steps").random(0);
    List<Actor> threads = actors(5);
    Map<Actor, Call<Void>> waiting = new HashMap<>();
    Overtakes overtakes = new Overtakes(threads.size());
    Actor holder = null;
    for (int step = 0; step < 1_500; step++) {
      Actor actor = threads.get(random.nextInt(threads.size()));
      if (holder == null) {
        actor.run(mutex::lock);
        holder = actor;
      } else if (actor.equals(holder)) {
        actor.run(mutex::unlock);
        holder = waiting.isEmpty() ? null : nextIn(waiting);
        if (holder != null) {
          overtakes.enters(threads.indexOf(holder));
        }
      } else if (!waiting.containsKey(actor)) {
        waiting.put(actor, actor.queue(mutex::lockInterruptibly));
        overtakes.hasCheckedIn(threads.indexOf(actor));
      } else if (random.nextInt(4) == 0) {
        actor.interrupt();
        waiting.remove(actor).fails(InterruptedException.class);
        overtakes.stopsWaiting(threads.indexOf(actor));
      }
    }
    overtakes.assertBoundHeld();
  }

  /** Lets threads run freely. One that the holder finds parked in lock() has checked in. */
  @Tag("bounded-overtaking")
  @Tag("cancellation")
  @Test
  void keepsItsBoundWhileOthersKeepGivingUpAndComingBack() {
    Seeded seeded = Seeded.forTest("MorrisMutex race");
    int count = 5;
    Overtakes overtakes = new Overtakes(count);
    AtomicReferenceArray<Thread> patient = new AtomicReferenceArray<>(count);
    inParallelWithInterrupts(
        count,
        seeded,
        me -> {
          Random random = seeded.random(me);
          for (int i = 0; i < 1_000; i++) {
            LockForm form = random.nextBoolean() ? LockForm.LOCK : LockForm.TIMED;
            patient.set(me, form == LockForm.LOCK ? Thread.currentThread() : null);
            try {
              if (!form.acquire(mutex, Timeouts.TINY)) {
                continue;
              }
            } catch (InterruptedException expected) {
              continue;
            }
            patient.set(me, null);
            overtakes.enters(me);
            if (random.nextInt(8) == 0) {
              LockSupport.parkNanos(1); // Makes the others queue, even on one CPU.
            }
            for (int other = 0; other < count; other++) {
              Thread thread = patient.get(other);
              if (thread != null && thread.getState() == Thread.State.WAITING) {
                overtakes.hasCheckedIn(other);
              }
            }
            mutex.unlock();
          }
        });
    overtakes.assertBoundHeld();
    assertRooms(0, 0);
  }

  /** Leaves one of B, C and D holding the mutex, and the other two in the second room. */
  private Map<Actor, Call<Void>> fillTheSecondRoom() {
    Map<Actor, Call<Void>> waiting = new HashMap<>();
    a.run(mutex::lock);
    List.of(b, c, d).forEach(actor -> waiting.put(actor, actor.queue(mutex::lockInterruptibly)));
    assertRooms(3, 0);
    a.run(mutex::unlock);
    eventually(() -> waiting.values().stream().anyMatch(Call::isDone));
    assertRooms(0, 2);
    return waiting;
  }

  /** Waits until one of the waiters has the mutex, and takes it off the list. */
  private static Actor nextIn(Map<Actor, Call<Void>> waiting) {
    eventually(() -> waiting.values().stream().anyMatch(Call::isDone));
    List<Actor> in = waiting.keySet().stream().filter(key -> waiting.get(key).isDone()).toList();
    assertEquals(1, in.size());
    waiting.remove(in.get(0)).join();
    return in.get(0);
  }

  private void assertRooms(int first, int second) {
    assertMentions(mutex, first + " in the first room", second + " in the second");
  }

  /** Counts, for each thread that has checked in, how often each other thread enters before it. */
  private static final class Overtakes {
    private final int[][] since;
    private int most;

    Overtakes(int threads) {
      since = new int[threads][];
    }

    void hasCheckedIn(int thread) {
      if (since[thread] == null) {
        since[thread] = new int[since.length];
      }
    }

    void stopsWaiting(int thread) {
      since[thread] = null;
    }

    void enters(int thread) {
      stopsWaiting(thread);
      for (int[] entries : since) {
        if (entries != null) {
          most = Math.max(most, ++entries[thread]);
        }
      }
    }

    void assertBoundHeld() {
      assertTrue(most > 0, "nobody ever waited");
      assertTrue(most <= 2, "a waiter was passed " + most + " times by one thread");
    }
  }
}
