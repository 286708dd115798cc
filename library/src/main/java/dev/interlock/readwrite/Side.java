package dev.interlock.readwrite;

import java.io.Serial;
import java.io.Serializable;
import java.util.concurrent.locks.ReadWriteLock;

/** Holds the serial form of a {@link LockView}, under the name that streams know it by. */
final class Side {
  private Side() {}

  /**
   * Streams name this class and its components, so they must stay as they are.
   *
   * @param lock the lock that the view belongs to
   * @param write whether it is the write lock
   */
  record SerialForm(ReadWriteLock lock, boolean write) implements Serializable {
    SerialForm {
      if (!(lock instanceof AbstractReadWriteLock)) {
        throw new IllegalArgumentException("a read or write lock cannot belong to " + lock);
      }
    }

    @Serial
    private Object readResolve() {
      return write ? lock.writeLock() : lock.readLock();
    }
  }
}
