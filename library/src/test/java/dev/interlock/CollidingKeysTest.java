package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.diagnostics.CheckedMode;
import dev.interlock.diagnostics.Report;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Comparable keys with one hash code cost a few dozen comparisons each, however many there are. */
@SuppressWarnings("MustBeClosedChecker") // Some holds are closed at once.
class CollidingKeysTest extends ConcurrentTest {
  private static final int KEYS = 20_000;
  private static final int WAITERS = 500;
  private static final long MOST_CALLS_FOR_EACH = 100;

  private final AtomicLong calls = new AtomicLong();

  private record Colliding(int id, AtomicLong calls) implements Comparable<Colliding> {
    @Override
    public boolean equals(Object other) {
      calls.incrementAndGet();
      return other instanceof Colliding that && id == that.id;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public int compareTo(Colliding other) {
      calls.incrementAndGet();
      return Integer.compare(id, other.id);
    }
  }

  @Test
  void inAKeyedLock() throws InterruptedException {
    KeyedLock<Colliding> lock = new KeyedLock<>();
    long beforeClosing;
    try (Hold all = lock.holdAll(keys(KEYS))) {
      keys(KEYS).forEach(key -> assertTrue(lock.isLocked(key)));
      assertFewCalls(2 * KEYS);
      beforeClosing = calls.get();
    }
    assertEquals(beforeClosing, calls.get());
  }

  @Test
  void inAKeyedReadWriteLock() {
    KeyedReadWriteLock<Colliding> lock = new KeyedReadWriteLock<>();
    List<Hold> holds = new ArrayList<>();
    keys(KEYS).forEach(key -> holds.add(lock.forKey(key).writeLock().tryHold()));
    keys(KEYS).forEach(key -> assertTrue(lock.forKey(key).isWriteLocked()));
    assertFewCalls(2 * KEYS);
    long beforeClosing = calls.get();
    holds.forEach(Hold::close);
    assertEquals(beforeClosing, calls.get());
  }

  @Test
  void inAKeyedSemaphore() {
    KeyedSemaphore<Colliding> semaphore = new KeyedSemaphore<>(1);
    keys(KEYS).forEach(semaphore::tryHold);
    keys(KEYS).forEach(key -> assertNull(semaphore.tryHold(key)));
    assertFewCalls(2 * KEYS);
  }

  @Test
  void inAGroupLock() {
    GroupLock<Colliding> lock = new GroupLock<>(Waiting.PARK);
    a.run(lock.forGroup(new Colliding(-1, calls))::lock);
    keys(WAITERS).forEach(key -> actor("member").queue(lock.forGroup(key)::lockInterruptibly));
    assertFewCalls(WAITERS);
  }

  @Test
  void inWaitChannels() {
    WaitChannels<Colliding> channels = new WaitChannels<>(Waiting.PARK);
    for (Colliding key : keys(WAITERS)) {
      SleepLock lock = new SleepLock();
      actor("sleeper")
          .queue(
              () -> {
                try (Hold hold = lock.hold()) {
                  channels.sleep(key, lock);
                }
              });
    }
    keys(WAITERS).forEach(key -> assertEquals(1, channels.getWaitQueueLength(key)));
    assertFewCalls(2 * WAITERS);
  }

  @Test
  void asTheRolesOfARendezvous() {
    Map<Colliding, Integer> recipe = new HashMap<>();
    keys(KEYS).forEach(role -> recipe.put(role, 1));
    Rendezvous<Colliding, String> rendezvous = Rendezvous.recipe(recipe).build();
    for (Colliding role : keys(KEYS)) {
      try (Hold group = rendezvous.tryMeet(role, "alone")) {
        assertNull(group);
      }
    }
    assertFewCalls(5 * KEYS); // The recipe is made, copied, numbered, looked up and used.
  }

  @Test
  void inTheBooksOfCheckedMode() throws Exception {
    ForkedJvm.run(List.of("-Dinterlock.checked=true"), Checked.class);
  }

  static final class Checked {
    /** A field, because the order of a key is known only while the key is alive. */
    private static List<Colliding> keys;

    public static void main(String[] arguments) throws InterruptedException {
      List<Report> reports = new ArrayList<>();
      CheckedMode.setHandler(reports::add);
      AtomicLong calls = new AtomicLong();
      KeyedLock<Colliding> lock = new KeyedLock<>();
      SleepLock other = new SleepLock();
      keys = keys(2_000, calls);
      try (Hold first = other.hold()) {
        for (Colliding key : keys) {
          lock.hold(key).close();
        }
      }
      assertTrue(calls.get() < keys.size() * MOST_CALLS_FOR_EACH, calls + " calls");
      for (Colliding key : List.of(keys.get(3), keys.get(700), keys.get(1_999))) {
        try (Hold first = lock.hold(new Colliding(key.id, calls))) {
          other.hold().close();
        }
      }
      assertEquals(3, reports.size(), "equal keys share an order");
    }
  }

  private List<Colliding> keys(int count) {
    return keys(count, calls);
  }

  private static List<Colliding> keys(int count, AtomicLong calls) {
    return IntStream.range(0, count).mapToObj(id -> new Colliding(id, calls)).toList();
  }

  private void assertFewCalls(long searches) {
    assertTrue(calls.get() < searches * MOST_CALLS_FOR_EACH, calls + " calls in " + searches);
  }
}
