package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;

/**
 * Heathens and prudes use one narrow path through the snow, and will not share it. The faction that
 * is on it keeps it, and its members join freely, until more of the others are waiting than there
 * are on the path. Then nobody joins, the path empties, and the others have it.
 *
 * <p>The last one off the path counts all the waiting rivals onto it. They hold it from that
 * moment, before they have even woken, so no newcomer can snatch it back.
 */
final class ModusHall {
  enum Faction {
    HEATHENS,
    PRUDES
  }

  private static final class Side {
    int walking;
    int waiting;
    long turns;
  }

  private final Monitor monitor = new Monitor();
  private final Side heathens = new Side();
  private final Side prudes = new Side();

  void student(Faction faction, Action walk) throws InterruptedException {
    Side us = faction == Faction.HEATHENS ? heathens : prudes;
    Side them = faction == Faction.HEATHENS ? prudes : heathens;

    try (Hold inside = monitor.hold()) {
      if (them.walking > 0 || them.waiting > us.walking) {
        us.waiting++;
        long turn = us.turns;
        monitor.waitFor(() -> us.turns > turn);
      } else {
        us.walking++;
      }
    }

    walk.run();

    try (Hold inside = monitor.hold()) {
      us.walking--;
      if (us.walking == 0) {
        them.walking = them.waiting;
        them.waiting = 0;
        them.turns++;
      }
    }
  }
}
