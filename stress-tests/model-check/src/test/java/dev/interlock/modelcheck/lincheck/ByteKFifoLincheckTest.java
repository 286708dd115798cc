package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.ring.ByteKFifo;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ByteKFifo")
public final class ByteKFifoLincheckTest {
  @Test
  @Tag("fifo")
  @Tag("capacity")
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
    private final ByteKFifo ring = new ByteKFifo(QueueModel.CAPACITY);

    @Operation(nonParallelGroup = "producer")
    public boolean offer(@Param(gen = IntGen.class, conf = "1:3") int element) {
      return ring.offer(new byte[] {(byte) element}, 0, 1) == 1;
    }

    @Operation(nonParallelGroup = "consumer")
    public Integer poll() {
      return pollOne(ring);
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
    private final ByteKFifo ring = ByteKFifo.manyToMany(QueueModel.CAPACITY, Waiting.PARK);

    @Operation
    public boolean offer(@Param(gen = IntGen.class, conf = "1:3") int element) {
      return ring.offer(new byte[] {(byte) element}, 0, 1) == 1;
    }

    @Operation
    public Integer poll() {
      return pollOne(ring);
    }

    @Operation
    public int size() {
      return ring.size();
    }
  }

  private static Integer pollOne(ByteKFifo ring) {
    byte[] one = new byte[1];
    return ring.poll(one, 0, 1) == 0 ? null : Integer.valueOf(one[0]);
  }
}
