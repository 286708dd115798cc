package dev.interlock.stress.readwrite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.stress.lock.Pacing;
import java.util.concurrent.locks.ReadWriteLock;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.II_Result;

/** A writer downgrades and reads its own write, while another writer asks. */
@Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The other writer came after the read.")
@Outcome(id = "1, 0", expect = ACCEPTABLE, desc = "The other writer came first.")
@Outcome(expect = FORBIDDEN, desc = "The other writer slipped into the downgrade.")
public abstract class Downgrade {
  private final ReadWriteLock lock;
  private int value;

  Downgrade(ReadWriteLock lock) {
    this.lock = lock;
  }

  @SuppressWarnings("LockNotBeforeTry") // The two holds overlap, so they cannot nest.
  final void writeThenRead(II_Result result) {
    lock.writeLock().lock();
    value = 1;
    lock.readLock().lock();
    lock.writeLock().unlock();
    Pacing.jitter();
    result.r1 = value;
    lock.readLock().unlock();
  }

  final void overwrite(II_Result result) {
    lock.writeLock().lock();
    try {
      result.r2 = value;
      value = 2;
    } finally {
      lock.writeLock().unlock();
    }
  }
}
