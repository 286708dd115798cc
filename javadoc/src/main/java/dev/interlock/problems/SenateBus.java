package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;

/**
 * Riders wait at a stop. When a bus comes, up to 50 of those who are waiting board it, and then it
 * leaves, at once if there are none. Anyone who comes while it is there waits for the next.
 *
 * <p>Riders draw numbered tickets. The bus calls out the last number that it will take as it pulls
 * in, and a latecomer's is higher than that.
 */
final class SenateBus {
  private static final int SEATS = 50;

  private final Monitor stop = new Monitor();
  private long drawn;
  private long called;
  private long boarded;
  private boolean busAtStop;

  void rider(Action arrive, Action board) throws InterruptedException {
    try (Hold inside = stop.hold()) {
      arrive.run();
      long ticket = ++drawn;
      stop.waitFor(() -> ticket <= called);
    }
    board.run();
    try (Hold inside = stop.hold()) {
      boarded++;
    }
  }

  void bus(Action arrive, Action depart) throws InterruptedException {
    try (Hold inside = stop.holdWhen(() -> !busAtStop)) {
      busAtStop = true;
      arrive.run();
      called = Math.min(drawn, called + SEATS);
      stop.waitFor(() -> boarded == called);
      depart.run();
      busAtStop = false;
    }
  }
}
