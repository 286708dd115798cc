package dev.interlock.tour;

import dev.interlock.barrier.Barrier;
import java.util.Arrays;
import java.util.concurrent.CyclicBarrier;

/** {@link Barrier}. */
final class BarrierStop implements Stop {
  private static final int PARTIES = 8;
  private static final int ROUNDS = 5_000;

  @Override
  public void visit(Narrator narrator) throws Exception {
    narrator.scene("Eight threads turn 1 to 8 into running totals, in three steps.");
    narrator.result("Barrier", "%s", Arrays.toString(runningTotals()));

    narrator.scene("Eight threads meet 5,000 times.");
    narrator.result("Barrier", "%.0f ms", timeRounds(new Barrier(PARTIES)));
    narrator.result("JDK CyclicBarrier", "%.0f ms", timeRounds(new CyclicBarrier(PARTIES)));
  }

  /** In each step, every cell adds the one twice as far to its left as in the step before. */
  private static int[] runningTotals() throws Exception {
    int[] cells = {1, 2, 3, 4, 5, 6, 7, 8};
    Barrier barrier = new Barrier(cells.length);
    Crew.start(
            cells.length,
            cell -> {
              for (int distance = 1; distance < cells.length; distance *= 2) {
                int left = cell >= distance ? cells[cell - distance] : 0;
                Barrier.Arrival doneReading = barrier.arrive();
                int sum = cells[cell] + left; // This needs nobody else, so it overlaps the wait.
                doneReading.await();
                cells[cell] = sum;
                barrier.await();
              }
            })
        .join();
    return cells;
  }

  private static double timeRounds(CyclicBarrier barrier) throws Exception {
    long start = System.nanoTime();
    Crew.start(
            PARTIES,
            member -> {
              for (int round = 0; round < ROUNDS; round++) {
                barrier.await();
              }
            })
        .join();
    return Crew.millisSince(start);
  }
}
