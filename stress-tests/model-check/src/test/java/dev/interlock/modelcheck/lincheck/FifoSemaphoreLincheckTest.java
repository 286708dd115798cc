package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.semaphore.FifoSemaphore;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("FifoSemaphore")
public final class FifoSemaphoreLincheckTest {
  @Test
  @Tag("exclusion")
  void countsAsItsModelDoes() {
    Linearizability.check(Unbounded.class, Model.class);
  }

  @Test
  @Tag("bound")
  void keepsItsBoundAsItsModelDoes() {
    Linearizability.check(Bounded.class, BoundedModel.class);
  }

  public static final class Unbounded {
    private final FifoSemaphore semaphore = new FifoSemaphore(2, Waiting.PARK);

    @Operation
    public boolean tryAcquire(@Param(gen = IntGen.class, conf = "1:2") int permits) {
      return semaphore.tryAcquire(permits);
    }

    @Operation
    public void release(@Param(gen = IntGen.class, conf = "1:2") int permits) {
      semaphore.release(permits);
    }

    @Operation
    public void reduce() {
      semaphore.reducePermits(1);
    }

    @Operation
    public int drain() {
      return semaphore.drainPermits();
    }

    @Operation
    public int available() {
      return semaphore.availablePermits();
    }
  }

  public static final class Bounded {
    private final FifoSemaphore semaphore = FifoSemaphore.bounded(2, Waiting.PARK);

    @Operation
    public boolean tryAcquire(@Param(gen = IntGen.class, conf = "1:2") int permits) {
      return semaphore.tryAcquire(permits);
    }

    @Operation
    public void release(@Param(gen = IntGen.class, conf = "1:2") int permits) {
      semaphore.release(permits);
    }

    @Operation
    public void resize(@Param(gen = IntGen.class, conf = "1:2") int permits) {
      semaphore.resize(permits);
    }

    @Operation
    public int available() {
      return semaphore.availablePermits();
    }
  }

  public static class Model {
    int available = 2;

    public boolean tryAcquire(int permits) {
      if (available < permits) {
        return false;
      }
      available -= permits;
      return true;
    }

    public void release(int permits) {
      available += permits;
    }

    public void reduce() {
      available--;
    }

    public int drain() {
      int drained = available;
      available = 0;
      return drained;
    }

    public int available() {
      return available;
    }
  }

  public static final class BoundedModel extends Model {
    private int bound = 2;

    @Override
    public void release(int permits) {
      if (available + permits > bound) {
        throw new IllegalStateException();
      }
      available += permits;
    }

    public void resize(int permits) {
      available += permits - bound;
      bound = permits;
    }
  }
}
