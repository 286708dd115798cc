package dev.interlock.modelcheck.lincheck;

import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.ThreadIdGen;

/** The try form and the unlock of an exclusive lock, from owners and from others. */
public abstract class LockOperations {
  private final BooleanSupplier tryLock;
  private final Runnable unlock;

  LockOperations(BooleanSupplier tryLock, Runnable unlock) {
    this.tryLock = tryLock;
    this.unlock = unlock;
  }

  LockOperations(Lock lock) {
    this(lock::tryLock, lock::unlock);
  }

  @Operation
  public boolean tryLock(@Param(gen = ThreadIdGen.class) int thread) {
    return tryLock.getAsBoolean();
  }

  @Operation
  public void unlock(@Param(gen = ThreadIdGen.class) int thread) {
    unlock.run();
  }

  /** A lock that its owner cannot take again. */
  public static class Model {
    int owner;
    int holds;

    public boolean tryLock(int thread) {
      if (holds > 0) {
        return false;
      }
      owner = thread;
      holds = 1;
      return true;
    }

    public void unlock(int thread) {
      if (holds == 0 || owner != thread) {
        throw new IllegalMonitorStateException();
      }
      holds--;
    }
  }

  /** A lock that its owner can take again. */
  public static final class ReentrantModel extends Model {
    @Override
    public boolean tryLock(int thread) {
      if (holds > 0 && owner == thread) {
        holds++;
        return true;
      }
      return super.tryLock(thread);
    }
  }
}
