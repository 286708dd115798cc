package dev.interlock.modelcheck.lincheck;

import java.util.concurrent.locks.ReadWriteLock;
import org.jetbrains.lincheck.datastructures.Operation;

/** Two plain fields that a writer keeps equal, so that a reader or a writer can see a race. */
public final class GuardedPair {
  private static final int TORN = -1;

  private int first;
  private int second;

  public int write() {
    first++;
    return ++second;
  }

  public int read() {
    int seen = first;
    return second == seen ? seen : TORN;
  }

  /** Returns by how much the pair grew from a read to the end of the next write. */
  public int readAndWrite() {
    int seen = read();
    return write() - seen;
  }

  /** A pair behind a read lock and a write lock. The pair alone is its model. */
  public abstract static class Operations {
    private final GuardedPair pair = new GuardedPair();
    private final ReadWriteLock lock;

    Operations(ReadWriteLock lock) {
      this.lock = lock;
    }

    @Operation
    public int write() {
      lock.writeLock().lock();
      try {
        return pair.write();
      } finally {
        lock.writeLock().unlock();
      }
    }

    @Operation
    public int read() {
      lock.readLock().lock();
      try {
        return pair.read();
      } finally {
        lock.readLock().unlock();
      }
    }
  }
}
