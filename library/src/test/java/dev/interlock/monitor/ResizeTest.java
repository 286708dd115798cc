package dev.interlock.monitor;

import static dev.interlock.testing.DropIn.roundTrip;
import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("BoundedBuffer")
class ResizeTest extends ConcurrentTest {
  @Tag("resize")
  @Tag("wake-up")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void growingLetsInAsManyProducersAsFit(boolean fair) {
    BoundedBuffer<Integer> buffer = new BoundedBuffer<>(1, fair, List.of(0));
    Call<Void> first = a.queue(() -> buffer.put(1));
    Call<Void> second = b.queue(() -> buffer.putUninterruptibly(2));
    Call<Void> third = c.queue(() -> buffer.put(3));
    buffer.resize(3);
    first.join();
    second.join();
    third.assertStillWaiting();
    buffer.resize(Integer.MAX_VALUE);
    third.join();
    assertEquals(List.of(0, 1, 2, 3), List.copyOf(buffer));
    assertEquals(Integer.MAX_VALUE - 4, buffer.remainingCapacity());
  }

  @Tag("resize")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shrinkingDropsNothingAndKeepsProducersOutUntilThereIsRoom(boolean fair) {
    BoundedBuffer<Integer> buffer = new BoundedBuffer<>(4, fair, List.of(0, 1, 2));
    buffer.resize(1);
    assertEquals(1, buffer.capacity());
    assertEquals(List.of(0, 1, 2), List.copyOf(buffer));
    assertThrows(IllegalStateException.class, () -> buffer.add(9));
    Call<Void> put = a.queue(() -> buffer.put(3));
    for (int expected = 0; expected < 3; expected++) {
      put.assertStillWaiting();
      assertEquals(0, buffer.remainingCapacity());
      assertFalse(buffer.offer(9));
      assertEquals(expected, buffer.remove());
    }
    put.join();
    assertEquals(List.of(3), List.copyOf(buffer));
  }

  @Tag("resize")
  @Tag("capacity")
  @Test
  void agreesWithAModelThroughRandomChanges() {
    Random random = Seeded.forTest("agreesWithAModelThroughRandomChanges").random(0);
    int capacity = 5;
    BoundedBuffer<Integer> buffer = new BoundedBuffer<>(capacity);
    Queue<Integer> model = new ArrayDeque<>();
    for (int i = 0; i < 10_000; i++) {
      if (random.nextInt(40) == 0) {
        capacity = 1 + random.nextInt(70);
        buffer.resize(capacity);
      } else if (random.nextInt(3) == 0) {
        assertEquals(model.poll(), buffer.poll());
      } else {
        assertEquals(model.size() < capacity && model.add(i), buffer.offer(i));
      }
      assertEquals(Math.max(0, capacity - model.size()), buffer.remainingCapacity());
      assertEquals(List.copyOf(model), List.copyOf(buffer));
    }
  }

  @Test
  void aCapacityThatIsNotPositiveChangesNothing() {
    BoundedBuffer<String> buffer = new BoundedBuffer<>(2);
    for (int bad : new int[] {0, -1, Integer.MIN_VALUE}) {
      assertMentions(
          assertThrows(IllegalArgumentException.class, () -> buffer.resize(bad)), "" + bad);
    }
    assertEquals(2, a.get(buffer::remainingCapacity));
  }

  @Tag("shutdown")
  @Test
  void growingDoesNotUndoAShutdown() {
    BoundedBuffer<String> buffer = new BoundedBuffer<>(1);
    buffer.shutdown();
    buffer.resize(5);
    assertEquals(0, buffer.remainingCapacity());
    assertFalse(buffer.offer("x"));
  }

  @Tag("resize")
  @Test
  void aBufferShrunkBelowItsSizeIsCopiedWhole() {
    List<Integer> all = IntStream.range(0, 100).boxed().toList();
    BoundedBuffer<Object> buffer = new BoundedBuffer<>(101, false, all);
    buffer.add(buffer);
    buffer.resize(2);
    BoundedBuffer<Object> copy = roundTrip(buffer);
    assertEquals(2, copy.capacity());
    assertEquals(0, copy.remainingCapacity());
    for (Integer expected : all) {
      assertFalse(copy.offer("x"));
      assertEquals(expected, copy.remove());
    }
    assertTrue(copy.offer("x"));
    assertSame(copy, copy.remove());

    buffer.shutdown();
    BoundedBuffer<Object> shut = roundTrip(buffer);
    assertEquals(101, shut.size());
    assertTrue(shut.isShutdown());
  }
}
