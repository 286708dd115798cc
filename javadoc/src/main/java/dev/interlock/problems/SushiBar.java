package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.HoareMonitor;

/**
 * A sushi bar has five seats. While one is free, a newcomer takes it. But once all five are taken
 * the diners count as one party, and newcomers wait until all five have left.
 *
 * <p>The danger is a newcomer who slips in between the signal and the waiter's waking. A Hoare
 * monitor leaves no such gap, because a signal hands the monitor over like a baton. The last to
 * leave passes it to the first in line, who sits down and passes it on while there are seats.
 */
final class SushiBar {
  private static final int SEATS = 5;

  private final HoareMonitor bar = new HoareMonitor();
  private final HoareMonitor.Condition seatFree = bar.newCondition();
  private int eating;
  private boolean party;

  void customer(Action eat) throws InterruptedException {
    try (Hold inside = bar.hold()) {
      if (party) {
        seatFree.await();
      }
      eating++;
      party = eating == SEATS;
      if (!party) {
        seatFree.signalAndLeave();
      }
    }

    eat.run();

    try (Hold inside = bar.hold()) {
      eating--;
      if (eating == 0) {
        party = false;
        seatFree.signalAndLeave();
      }
    }
  }
}
