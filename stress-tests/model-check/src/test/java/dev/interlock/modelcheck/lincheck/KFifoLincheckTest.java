package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.ring.KFifo;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KFifo")
public final class KFifoLincheckTest {
  @Test
  @Tag("fifo")
  @Tag("capacity")
  @Tag("wait-free")
  void oneToOneBehavesAsItsModelDoesAndNeverWaits() {
    Linearizability.checkNonBlocking(OneToOne.class, QueueModel.class);
  }

  @Test
  @Tag("fifo")
  @Tag("capacity")
  void manyToManyBehavesAsItsModelDoes() {
    Linearizability.check(ManyToMany.class, QueueModel.class);
  }

  public static final class OneToOne {
    private final KFifo<Integer> ring = new KFifo<>(QueueModel.CAPACITY);

    @Operation(nonParallelGroup = "producer")
    public boolean offer(@Param(gen = IntGen.class, conf = "1:3") int element) {
      return ring.offer(element);
    }

    @Operation(nonParallelGroup = "consumer")
    public Integer poll() {
      return ring.poll();
    }

    @Operation(nonParallelGroup = "consumer")
    public Integer peek() {
      return ring.peek();
    }

    @Operation(nonParallelGroup = "consumer")
    public int skip() {
      return ring.skip(1);
    }

    @Operation
    public int size() {
      return ring.size();
    }
  }

  public static final class ManyToMany {
    private final KFifo<Integer> ring = KFifo.manyToMany(QueueModel.CAPACITY, Waiting.PARK);

    @Operation
    public boolean offer(@Param(gen = IntGen.class, conf = "1:3") int element) {
      return ring.offer(element);
    }

    @Operation
    public Integer poll() {
      return ring.poll();
    }

    @Operation
    public int size() {
      return ring.size();
    }
  }
}
