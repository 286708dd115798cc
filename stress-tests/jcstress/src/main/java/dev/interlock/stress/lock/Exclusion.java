package dev.interlock.stress.lock;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.IIII_Result;

/** Each actor increments two plain fields under the lock, and reports what it found in them. */
@Outcome(
    id = {"0, 0, 1, 1", "1, 1, 0, 0"},
    expect = ACCEPTABLE,
    desc = "One after the other.")
@Outcome(expect = FORBIDDEN, desc = "Both were inside, or the later one missed a write.")
public abstract class Exclusion extends TwoSides {
  private int x;
  private int y;

  protected Exclusion(Lock lock) {
    this(lock, lock);
  }

  protected Exclusion(Lock first, Lock second) {
    super(first, second);
  }

  protected final void enterFirst(IIII_Result result) {
    first.lock();
    try {
      result.r1 = x++;
      result.r2 = y++;
    } finally {
      first.unlock();
    }
  }

  protected final void enterSecond(IIII_Result result) {
    second.lock();
    try {
      result.r3 = y++;
      result.r4 = x++;
    } finally {
      second.unlock();
    }
  }
}
