package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.await;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.Waiting;
import dev.interlock.barrier.Barrier;
import dev.interlock.modelcheck.weak.Run.Action;
import dev.interlock.modelcheck.weak.WeakMemory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@Tag("Barrier")
@ExtendWith(WeakMemory.class)
class BarrierWeakTest {
  @Test
  @Tag("visibility")
  @Tag("wake-up")
  void eachRoundOrdersEveryParty() throws Throwable {
    int parties = oneOf(2, 3);
    int[][] written = new int[2][parties];
    Data rounds = new Data();
    boolean acts = either();
    Runnable action = () -> assertEquals(parties, sum(written[rounds.value++]));
    Barrier barrier = new Barrier(parties, acts ? action : null, anyWaiting());
    List<Action> all = new ArrayList<>();
    for (int i = 0; i < parties; i++) {
      int party = i;
      all.add(
          () -> {
            for (int round = 0; round < written.length; round++) {
              written[round][party] = 1;
              int unused = either() ? barrier.await() : barrier.arrive().await();
              assertEquals(parties, sum(written[round]));
              assertEquals(acts ? round + 1 : 0, rounds.value);
            }
          });
    }
    together(all.get(0), all.subList(1, parties).toArray(new Action[0]));
  }

  private static int sum(int[] values) {
    int sum = 0;
    for (int value : values) {
      sum += value;
    }
    return sum;
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void aRoundPassesOrBreaksForAll() throws Throwable {
    Barrier barrier = new Barrier(3, null, anyWaiting());
    boolean[] passed = new boolean[3];
    together(
        () -> passed[0] = passes(barrier, /* timed= */ true),
        () -> passed[1] = passes(barrier, /* timed= */ false),
        () -> passed[2] = passes(barrier, /* timed= */ false));
    assertEquals(passed[0], passed[1]);
    assertEquals(passed[0], passed[2]);
    assertEquals(passed[0], !barrier.isBroken());
  }

  @Test
  @Tag("reset")
  @Tag("wake-up")
  void aResetFreesAWaiterAndStartsAfresh() throws Throwable {
    Barrier barrier = new Barrier(2, null, anyWaiting());
    Data data = new Data();
    together(
        () -> {
          assertFalse(passes(barrier, /* timed= */ false));
          data.value = 1;
          barrier.await();
        },
        () -> {
          await(() -> barrier.getNumberWaiting() == 1);
          barrier.reset();
          barrier.await();
          assertEquals(1, data.value);
        });
  }

  private static boolean passes(Barrier barrier, boolean timed) throws InterruptedException {
    try {
      return (timed ? barrier.await(shortTime()) : barrier.await()) >= 0;
    } catch (BrokenBarrierException | TimeoutException broken) {
      return false;
    }
  }

  @Test
  @Tag("reset")
  void aResetIsOrderedWithVolatileAccesses() throws Throwable {
    Barrier barrier = new Barrier(2, null, Waiting.PARK);
    assertFalse(passes(barrier, /* timed= */ true));
    Handshake.oneSeesTheOther(barrier::reset, () -> !barrier.isBroken());
  }
}
