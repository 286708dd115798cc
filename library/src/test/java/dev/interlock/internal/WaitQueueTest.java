package dev.interlock.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Seeded;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WaitQueueTest {
  private final WaitQueue<Waiter> queue = new WaitQueue<>();

  @Test
  void behavesAsAListUnderRandomChanges() {
    Random random = Seeded.forTest("WaitQueue").random(0);
    List<Waiter> model = new ArrayList<>();
    for (int step = 0; step < 2_000; step++) {
      if (model.isEmpty() || (model.size() < 6 && random.nextBoolean())) {
        Waiter waiter = new Waiter();
        model.add(waiter);
        queue.add(waiter);
        assertTrue(queue.contains(waiter));
        assertSame(waiter, queue.last());
      } else if (random.nextBoolean()) {
        assertSame(model.remove(0), queue.poll());
      } else {
        Waiter leaver = model.remove(random.nextInt(model.size()));
        assertTrue(queue.remove(leaver));
        assertFalse(queue.remove(leaver));
      }
      assertEquals(
          model, Stream.iterate(queue.first(), waiter -> waiter != null, queue::after).toList());
      assertEquals(model.size(), queue.size());
      assertEquals(model.isEmpty(), queue.isEmpty());
    }
  }

  @Test
  void leavesAnotherQueuesWaiterAlone() {
    WaitQueue<Waiter> other = new WaitQueue<>();
    Waiter waiter = new Waiter();
    other.add(waiter);
    assertFalse(queue.remove(waiter));
    assertNull(queue.poll());
    assertSame(waiter, other.poll());
  }

  /** If leaving meant a search, this would take hours. */
  @Test
  void aMillionWaitersLeaveInRandomOrder() {
    List<Waiter> waiters = new ArrayList<>(Stream.generate(Waiter::new).limit(1_000_000).toList());
    waiters.forEach(queue::add);
    Collections.shuffle(waiters, Seeded.forTest("WaitQueue crowd").random(0));
    waiters.forEach(queue::remove);
    assertTrue(queue.isEmpty());
    assertNull(queue.last());
  }
}
