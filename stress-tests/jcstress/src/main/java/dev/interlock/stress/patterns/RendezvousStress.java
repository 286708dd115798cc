package dev.interlock.stress.patterns;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.barrier.Rendezvous.Group;
import dev.interlock.stress.lock.Pacing;
import java.util.Map;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Races two threads through a {@link Rendezvous}. */
public final class RendezvousStress {
  private static final Map<String, Integer> PAIR = Map.of("left", 1, "right", 1);

  private RendezvousStress() {}

  @JCStressTest
  @Description("Rendezvous: recipe, leader, wake-up, visibility")
  @Outcome(
      id = {"2, 1, 1, 0", "2, 0, 1, 1"},
      expect = ACCEPTABLE,
      desc = "Each saw the other's write, and one leads.")
  @Outcome(expect = FORBIDDEN, desc = "A write was missed, or both or neither lead.")
  @State
  public static class Pairs {
    private final Rendezvous<String, int[]> place = Rendezvous.recipe(PAIR).build(Waiting.PARK);
    private final int[] leftBox = {0};
    private final int[] rightBox = {0};

    @Actor
    public void left(IIII_Result result) {
      leftBox[0] = 1;
      try (Group<String, int[]> pair = place.meetUninterruptibly("left", leftBox)) {
        result.r1 = pair.value("right")[0];
        result.r2 = pair.isLeader() ? 1 : 0;
      }
    }

    @Actor
    public void right(IIII_Result result) {
      rightBox[0] = 2;
      try (Group<String, int[]> pair = place.meetUninterruptibly("right", rightBox)) {
        result.r3 = pair.value("left")[0];
        result.r4 = pair.isLeader() ? 1 : 0;
      }
    }
  }

  @JCStressTest
  @Description("Rendezvous: cancellation")
  @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "The match won.")
  @Outcome(id = "false, false", expect = ACCEPTABLE, desc = "The time-out won.")
  @Outcome(expect = FORBIDDEN, desc = "One thread was matched with another that had left.")
  @State
  public static class TimesOut {
    private final Rendezvous<String, Integer> place = Rendezvous.recipe(PAIR).build(Waiting.PARK);
    private volatile boolean leftIsHere;
    private volatile boolean rightIsHere;

    @Actor
    public void left(ZZ_Result result) {
      leftIsHere = true;
      Pacing.until(() -> rightIsHere);
      result.r1 = Pacing.unchecked(() -> meets("left", Pacing.RACING_NANOS));
    }

    @Actor
    public void right(ZZ_Result result) {
      rightIsHere = true;
      Pacing.until(() -> leftIsHere);
      Pacing.jitter();
      result.r2 = Pacing.unchecked(() -> meets("right", 0));
    }

    private boolean meets(String role, long nanos) throws InterruptedException {
      try (Group<String, Integer> pair = place.tryMeet(role, 0, nanos, NANOSECONDS)) {
        return pair != null;
      }
    }
  }

  @JCStressTest
  @Description("Rendezvous: exclusion, visibility, wake-up")
  @Outcome(
      id = {"0, 1", "1, 0"},
      expect = ACCEPTABLE,
      desc = "One group after the other.")
  @Outcome(expect = FORBIDDEN, desc = "Two groups were active, or the later one missed a write.")
  @State
  public static class OneGroupAtATime {
    private final Rendezvous<String, Integer> stage =
        Rendezvous.recipe(Map.of("solo", 1)).oneGroupAtATime().build(Waiting.PARK);
    private int acts;

    @Actor
    public void one(II_Result result) {
      result.r1 = perform();
    }

    @Actor
    public void other(II_Result result) {
      result.r2 = perform();
    }

    private int perform() {
      try (Hold active = stage.meetUninterruptibly("solo", 0)) {
        return acts++;
      }
    }
  }
}
