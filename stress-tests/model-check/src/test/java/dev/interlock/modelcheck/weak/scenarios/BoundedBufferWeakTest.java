package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.weak.Run.Action;
import dev.interlock.monitor.BoundedBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("BoundedBuffer")
class BoundedBufferWeakTest extends PipeScenarios {
  @Override
  Pipe newPipe(boolean shared) {
    return Pipe.of(new BoundedBuffer<>(oneOf(1, 2), either(), anyWaiting()));
  }

  @Test
  @Tag("visibility")
  void toStringSeesWholeElementsWithoutTheLock() throws Throwable {
    BoundedBuffer<Data> buffer = new BoundedBuffer<>(64, anyWaiting());
    int count = oneOf(2, 20); // Enough for the storage to grow.
    together(
        () -> {
          for (int i = 0; i < count; i++) {
            buffer.put(new Data(7));
          }
          buffer.take();
        },
        () -> assertFalse(buffer.toString().matches(".*[\\[ ]0[,\\]].*")));
  }

  @Test
  @Tag("shutdown")
  void aShutdownEndsAWait() throws Throwable {
    BoundedBuffer<Data> buffer = new BoundedBuffer<>(1, either(), anyWaiting());
    together(() -> assertThrows(IllegalStateException.class, buffer::take), buffer::shutdown);
  }

  @Test
  @Tag("shutdown")
  void aShutdownIsOrderedWithVolatileAccesses() throws Throwable {
    BoundedBuffer<Data> buffer = new BoundedBuffer<>(1);
    Handshake.oneSeesTheOther(buffer::shutdown, buffer::isShutdown);
  }

  @Test
  @Tag("capacity")
  void aResizeIsOrderedWithVolatileAccesses() throws Throwable {
    BoundedBuffer<Data> buffer = new BoundedBuffer<>(1);
    Handshake.oneSeesTheOther(() -> buffer.resize(2), () -> buffer.capacity() == 2);
  }

  @Test
  @Tag("visibility")
  @Tag("wake-up")
  void growingWakesProducers() throws Throwable {
    BoundedBuffer<Data> buffer = new BoundedBuffer<>(1, either(), anyWaiting());
    Data before = new Data();
    buffer.put(new Data());
    Action producer =
        () -> {
          buffer.put(new Data());
          assertEquals(1, before.value);
        };
    together(
        () -> {
          before.value = 1;
          buffer.resize(3);
        },
        producer,
        producer);
  }

  @Test
  @Tag("visibility")
  @Tag("cancellation")
  void aTimedDrainTakesWholeElementsAndWakesProducers() throws Throwable {
    BoundedBuffer<Data> buffer = new BoundedBuffer<>(oneOf(1, 2), either(), anyWaiting());
    together(
        () -> {
          List<Data> drained = new ArrayList<>();
          while (drained.size() < 3) {
            assertTrue(buffer.drainTo(drained, 2, shortTime()) <= 2);
          }
          assertEquals("[1, 2, 3]", drained.toString());
        },
        () -> {
          for (int number = 1; number <= 3; number++) {
            buffer.put(new Data(number));
          }
        });
  }
}
