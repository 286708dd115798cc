package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.barrier.Barrier;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Barrier")
final class BarrierFrayTest {
  private static final int BROKEN = -1;

  @Test
  @Tag("exclusion")
  @Tag("index")
  @Tag("wake-up")
  void releasesEachRoundAfterItsAction() {
    explore(
        run -> {
          int parties = run.between(2, 4);
          List<Integer> arrivals = new ArrayList<>();
          List<Integer> arrivalsAtActions = new ArrayList<>();
          List<List<Integer>> indexes = List.of(new ArrayList<>(), new ArrayList<>());
          Barrier barrier =
              new Barrier(
                  parties,
                  () -> {
                    run.pause();
                    arrivalsAtActions.add(arrivals.size());
                  },
                  run.anyWaiting());
          for (int i = 0; i < parties; i++) {
            run.start(
                "party " + i,
                () -> {
                  for (int round = 0; round < 2; round++) {
                    arrivals.add(round);
                    int index =
                        run.coin() ? barrier.await() : barrier.arrive().awaitUninterruptibly();
                    assertEquals(round + 1, arrivalsAtActions.size(), "actions run");
                    indexes.get(round).add(index);
                  }
                });
          }
          run.joinAll();
          assertEquals(List.of(parties, 2 * parties), arrivalsAtActions);
          indexes.forEach(round -> assertComplete(parties, round));
        });
  }

  @Test
  @Tag("exclusion")
  @Tag("index")
  @Tag("wake-up")
  void countsEachOfMoreThreadsThanPartiesOnce() {
    explore(
        run -> {
          Barrier barrier = new Barrier(2, run.coin() ? run::pause : null, run.waiting());
          List<Integer> indexes = new ArrayList<>();
          for (int i = 0; i < 4; i++) {
            run.start("thread " + i, () -> indexes.add(barrier.await()));
          }
          run.joinAll();
          assertEquals(List.of(0, 0, 1, 1), indexes.stream().sorted().toList());
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void breaksForAllOrForNone() {
    explore(
        run -> {
          Barrier barrier = new Barrier(3, run.coin() ? run::pause : null, run.anyWaiting());
          List<Integer> indexes = new ArrayList<>();
          for (int i = 0; i < 3; i++) {
            run.start(
                "party " + i,
                () -> {
                  run.pause();
                  indexes.add(
                      await(
                          run,
                          barrier,
                          run.pick(List.of(Form.UNINTERRUPTIBLE, Form.INTERRUPTIBLE, Form.TIMED))));
                });
          }
          run.maybeInterruptOne();
          run.joinAll();
          if (barrier.isBroken()) {
            assertEquals(List.of(BROKEN, BROKEN, BROKEN), indexes);
          } else {
            assertComplete(3, indexes);
          }
        });
  }

  @Test
  @Tag("reset")
  @Tag("wake-up")
  void aResetBreaksOnlyARoundInProgress() {
    explore(
        run -> {
          Barrier barrier = new Barrier(3, run.coin() ? run::pause : null, run.waiting());
          List<Integer> indexes = new ArrayList<>();
          for (int i = 0; i < 2; i++) {
            run.start("party " + i, () -> indexes.add(await(run, barrier, Form.INTERRUPTIBLE)));
          }
          run.until(() -> barrier.getNumberWaiting() == 2);
          run.start(
              "resetter",
              () -> {
                run.pause();
                barrier.reset();
              });
          run.pause();
          Barrier.Arrival last = barrier.arrive();
          run.joinAll();
          assertFalse(barrier.isBroken());
          if (last.tryAwait()) {
            indexes.add(last.await());
            assertComplete(3, indexes);
            assertEquals(0, barrier.getNumberWaiting());
          } else {
            assertEquals(List.of(BROKEN, BROKEN), indexes);
            assertEquals(1, barrier.getNumberWaiting());
          }
        });
  }

  /** Returns the arrival index, or {@link #BROKEN} if the wait failed for whatever reason. */
  private static int await(Run run, Barrier barrier, Form form) throws Exception {
    int[] index = {BROKEN};
    Wait.TimedResult<Integer> timed =
        timeout -> {
          try {
            return barrier.await(timeout);
          } catch (TimeoutException e) {
            return null;
          }
        };
    try {
      run.attempt(
          form,
          Wait.<Integer>of(
              result -> index[0] = result,
              barrier::awaitUninterruptibly,
              barrier::await,
              timed,
              null));
    } catch (BrokenBarrierException e) {
      run.note("finds the barrier broken");
    }
    return index[0];
  }

  private static void assertComplete(int parties, List<Integer> indexes) {
    assertEquals(IntStream.range(0, parties).boxed().toList(), indexes.stream().sorted().toList());
  }
}
