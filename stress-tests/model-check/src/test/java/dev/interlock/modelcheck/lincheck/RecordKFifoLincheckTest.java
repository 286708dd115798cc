package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.ring.RecordKFifo;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("RecordKFifo")
public final class RecordKFifoLincheckTest {
  private static final int CAPACITY = 16;
  private static final int HEADER = 4;

  @Test
  @Tag("fifo")
  @Tag("whole-records")
  @Tag("capacity")
  void oneToOneBehavesAsItsModelDoesAndNeverWaits() {
    Linearizability.checkNonBlocking(OneToOne.class, Model.class);
  }

  @Test
  @Tag("fifo")
  @Tag("whole-records")
  @Tag("capacity")
  void manyToManyBehavesAsItsModelDoes() {
    Linearizability.check(ManyToMany.class, Model.class);
  }

  public static final class OneToOne {
    private final RecordKFifo ring = new RecordKFifo(CAPACITY);

    @Operation(nonParallelGroup = "producer")
    public boolean offer(@Param(gen = IntGen.class, conf = "1:3") int length) {
      return ring.offer(recordOf(length));
    }

    @Operation(nonParallelGroup = "consumer")
    public String poll() {
      return Arrays.toString(ring.poll());
    }

    @Operation(nonParallelGroup = "consumer")
    public int nextLength() {
      return ring.nextLength();
    }

    @Operation
    public int size() {
      return ring.size();
    }
  }

  public static final class ManyToMany {
    private final RecordKFifo ring = RecordKFifo.manyToMany(CAPACITY, Waiting.PARK);

    @Operation
    public boolean offer(@Param(gen = IntGen.class, conf = "1:3") int length) {
      return ring.offer(recordOf(length));
    }

    @Operation
    public String poll() {
      return Arrays.toString(ring.poll());
    }

    @Operation
    public int size() {
      return ring.size();
    }
  }

  public static final class Model {
    private final Deque<byte[]> records = new ArrayDeque<>();

    public boolean offer(int length) {
      return size() + HEADER + length <= CAPACITY && records.add(recordOf(length));
    }

    public String poll() {
      return Arrays.toString(records.poll());
    }

    public int nextLength() {
      return records.isEmpty() ? -1 : records.peek().length;
    }

    public int size() {
      return records.stream().mapToInt(record -> HEADER + record.length).sum();
    }
  }

  private static byte[] recordOf(int length) {
    return Arrays.copyOf(new byte[] {(byte) length, 7, 8}, length);
  }
}
