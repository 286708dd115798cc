package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.monitor.BoundedBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("BoundedBuffer")
public final class BoundedBufferLincheckTest {
  @Test
  @Tag("fifo")
  @Tag("capacity")
  @Tag("resize")
  void behavesAsItsModelDoes() {
    Linearizability.check(Operations.class, QueueModel.class);
  }

  public static final class Operations {
    private final BoundedBuffer<Integer> buffer =
        new BoundedBuffer<>(QueueModel.CAPACITY, Waiting.PARK);

    @Operation
    public boolean offer(@Param(gen = IntGen.class, conf = "1:3") int element) {
      return buffer.offer(element);
    }

    @Operation
    public Integer poll() {
      return buffer.poll();
    }

    @Operation
    public Integer peek() {
      return buffer.peek();
    }

    @Operation
    public boolean remove(@Param(gen = IntGen.class, conf = "1:3") int element) {
      return buffer.remove(element);
    }

    @Operation
    public List<Integer> drain() {
      List<Integer> all = new ArrayList<>();
      buffer.drainTo(all);
      return all;
    }

    @Operation
    public void resize(@Param(gen = IntGen.class, conf = "1:3") int capacity) {
      buffer.resize(capacity);
    }

    @Operation
    public int remainingCapacity() {
      return buffer.remainingCapacity();
    }

    @Operation
    public int size() {
      return buffer.size();
    }
  }
}
