package dev.interlock.stress.litmus;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.atomic.AtomicIntegerArray;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/**
 * Shows that Peterson's algorithm needs sequential consistency.
 *
 * <p>Each thread raises its flag, gives the turn away, and looks once at whether it may enter.
 * Nobody leaves, so at most one may be told yes. The proof assumes that a thread's stores take
 * effect before its later loads. Release and acquire do not promise that, and even x86 lets a load
 * pass a store that is still in its buffer: each thread then finds the other's flag down.
 */
public final class PetersonLitmus {
  // The cells are the two flags and the turn.
  private static final int LEFT = 0;
  private static final int RIGHT = 1;
  private static final int TURN = 2;

  private static final int WANTS = 1;

  private PetersonLitmus() {}

  /** With release stores and acquire loads, both threads can enter. */
  @JCStressTest
  @Description("PetersonLock: exclusion")
  @Outcome(
      id = {"true, false", "false, true"},
      expect = ACCEPTABLE,
      desc = "One enters.")
  @Outcome(id = "false, false", expect = ACCEPTABLE, desc = "Both must look again.")
  @Outcome(id = "true, true", expect = ACCEPTABLE_INTERESTING, desc = "Both enter: the lock fails.")
  @State
  public static class ReleaseAcquire {
    private final AtomicIntegerArray cells = new AtomicIntegerArray(3);

    @Actor
    public void left(ZZ_Result result) {
      result.r1 = mayEnter(LEFT, RIGHT);
    }

    @Actor
    public void right(ZZ_Result result) {
      result.r2 = mayEnter(RIGHT, LEFT);
    }

    private boolean mayEnter(int me, int other) {
      cells.setRelease(me, WANTS);
      cells.setRelease(TURN, other);
      return cells.getAcquire(other) != WANTS || cells.getAcquire(TURN) == me;
    }
  }

  /** With volatile accesses, which {@code PetersonLock} uses, they cannot. */
  @JCStressTest
  @Description("PetersonLock: exclusion")
  @Outcome(
      id = {"true, false", "false, true"},
      expect = ACCEPTABLE,
      desc = "One enters.")
  @Outcome(id = "false, false", expect = ACCEPTABLE, desc = "Both must look again.")
  @Outcome(id = "true, true", expect = FORBIDDEN, desc = "Both enter.")
  @State
  public static class Volatile {
    private final AtomicIntegerArray cells = new AtomicIntegerArray(3);

    @Actor
    public void left(ZZ_Result result) {
      result.r1 = mayEnter(LEFT, RIGHT);
    }

    @Actor
    public void right(ZZ_Result result) {
      result.r2 = mayEnter(RIGHT, LEFT);
    }

    private boolean mayEnter(int me, int other) {
      cells.set(me, WANTS);
      cells.set(TURN, other);
      return cells.get(other) != WANTS || cells.get(TURN) == me;
    }
  }
}
