package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.monitor.BoundedBuffer;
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
}
