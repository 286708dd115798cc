package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.ring.KFifo;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KFifo")
class KFifoWeakTest extends RingScenarios {
  @Override
  Pipe newPipe(boolean shared) {
    return Pipe.of(newFifo(oneOf(1, 2), shared));
  }

  private static KFifo<Data> newFifo(int capacity, boolean shared) {
    return shared ? KFifo.manyToMany(capacity, anyWaiting()) : new KFifo<>(capacity, anyWaiting());
  }

  @Test
  @Tag("fifo")
  @Tag("visibility")
  void passesBatches() throws Throwable {
    KFifo<Data> fifo = newFifo(oneOf(4, 8), oneOf(false, false, true));
    together(() -> produce(fifo, 12), () -> consume(fifo, 12));
  }

  @Test
  @Tag("visibility")
  @Tag("capacity")
  void anObserverSeesWholeElementsInOrder() throws Throwable {
    int capacity = oneOf(4, 8);
    KFifo<Data> fifo = newFifo(capacity, oneOf(false, false, true));
    for (int value = -capacity; value < 0; value++) {
      fifo.add(new Data(value));
    }
    together(
        () -> {
          int last = Integer.MIN_VALUE;
          for (Data data : fifo) {
            assertTrue(data.value > last && data.value != 0, "out of order or half built");
            last = data.value;
            int size = fifo.size();
            assertTrue(size >= 0 && size <= capacity);
            pause();
          }
        },
        () -> produce(fifo, 3),
        () -> {
          for (int taken = 0; taken < 3; ) {
            taken += either() ? fifo.skip(3) : fifo.poll(new Data[3], 0, oneOf(1, 3));
          }
        });
  }

  private static void produce(KFifo<Data> fifo, int count) {
    for (int sent = 0; sent < count; pause()) {
      Data[] batch = {new Data(sent + 1), new Data(sent + 2), new Data(sent + 3)};
      if (oneOf(false, false, true)) {
        sent += fifo.offer(batch[0]) ? 1 : 0;
      } else {
        sent += fifo.offer(batch, 0, Math.min(batch.length, count - sent));
      }
    }
  }

  private static void consume(KFifo<Data> fifo, int count) {
    for (int received = 0; received < count; pause()) {
      Data[] batch = new Data[3];
      if (either()) {
        batch[0] = fifo.poll();
      } else {
        assertTrue(fifo.poll(batch, 0, batch.length) >= 0);
      }
      for (int i = 0; i < batch.length && batch[i] != null; i++) {
        assertEquals(++received, batch[i].value);
      }
    }
  }
}
