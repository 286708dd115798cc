package dev.interlock.stress.patterns;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.lock.KeyedLock;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.Pacing;
import dev.interlock.stress.lock.TimeOutRace;
import dev.interlock.stress.lock.WakeUp;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.Z_Result;

/** Races two threads through a {@link KeyedLock}. "Aa" and "BB" have the same hash code. */
public final class KeyedLockStress {
  private KeyedLockStress() {}

  /** The keys are equal but not the same, so they must find one entry through equals. */
  @JCStressTest
  @Description("KeyedLock: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      this(new KeyedLock<>());
    }

    private Excludes(KeyedLock<Object> lock) {
      super(new KeysLock(lock, List.of(1)), new KeysLock(lock, List.of(1)));
    }

    @Actor
    public void one(IIII_Result result) {
      enterFirst(result);
    }

    @Actor
    public void other(IIII_Result result) {
      enterSecond(result);
    }
  }

  @JCStressTest
  @Description("KeyedLock: all-or-nothing, wake-up, visibility")
  @State
  public static class WakesASetInTheOppositeOrder extends WakeUp {
    public WakesASetInTheOppositeOrder() {
      this(new KeyedLock<>(Waiting.PARK));
    }

    private WakesASetInTheOppositeOrder(KeyedLock<Object> lock) {
      super(new KeysLock(lock, "Aa", "x", "BB"), new KeysLock(lock, "y", "BB", "x", "Aa"));
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("KeyedLock: cancellation")
  @State
  public static class TimesOut extends TimeOutRace {
    public TimesOut() {
      this(new KeyedLock<>(0, Waiting.PARK));
    }

    private TimesOut(KeyedLock<Object> lock) {
      super(new KeysLock(lock, "x"), new KeysLock(lock, "y", "x", "z"));
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("KeyedLock: exclusion, isolation, memory")
  @Outcome(
      id = "true, true, true",
      expect = ACCEPTABLE,
      desc = "Both got their keys, and none is left.")
  @Outcome(expect = FORBIDDEN, desc = "One key excluded the other, or an entry stayed behind.")
  @State
  public static class CollidingKeysAreApart {
    private final KeyedLock<String> lock = new KeyedLock<>();

    @Actor
    public void one(LLL_Result result) {
      result.r1 = pass("Aa");
    }

    @Actor
    public void other(LLL_Result result) {
      result.r2 = pass("BB");
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r3 = lock.toString().contains("[0 keys");
    }

    private boolean pass(String key) {
      try (Hold hold = lock.tryHold(key)) {
        return hold != null;
      }
    }
  }

  /** A holder nests a key that the waiter wants, which must not hang, and then comes anew. */
  @JCStressTest
  @Description("KeyedLock: nesting, bounded-passing")
  @Outcome(id = "true", expect = ACCEPTABLE, desc = "The waiter went before the new request.")
  @Outcome(expect = FORBIDDEN, desc = "The waiter was passed.")
  @State
  public static class OnlyAHolderPasses {
    private final KeyedLock<String> lock = new KeyedLock<>(0);
    private volatile boolean held;
    private boolean served;

    @Actor
    public void holder(Z_Result result) {
      try (Hold outer = lock.holdUninterruptibly("x")) {
        held = true;
        Pacing.jitter();
        try (Hold inner = lock.holdUninterruptibly("y")) {
          Pacing.until(() -> lock.getQueueLength("y") == 1);
        }
      }
      try (Hold anew = lock.holdUninterruptibly("y")) {
        result.r1 = served;
      }
    }

    @Actor
    public void waiter() {
      Pacing.until(() -> held);
      try (Hold both = lock.holdAllUninterruptibly(List.of("x", "y"))) {
        served = true;
      }
    }
  }
}
