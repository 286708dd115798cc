package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.modelcheck.weak.Run.Action;
import java.util.List;

/** Visitors, one to a door. Each counts its visits, and reads the counts of those it excludes. */
final class Room {
  private final List<Door> doors;
  private final int[] visits;

  Room(List<Door> doors) {
    this.doors = doors;
    this.visits = new int[doors.size()];
  }

  /** Returns a visitor who comes once or twice, and waits for as long as it takes. */
  Action patient(int visitor) {
    int times = oneOf(1, 1, 2);
    return () -> {
      for (int i = 0; i < times; i++) {
        assertTrue(visit(visitor, Form.anyThatWaits(), () -> {}));
      }
    };
  }

  /** Returns whether the visitor got in, and so ran the action. */
  boolean visit(int visitor, Form form, Action inside) throws Throwable {
    Door door = doors.get(visitor);
    Hold hold = door.entry().open(form);
    if (hold == null) {
      return false;
    }
    visits[visitor]++;
    int before = othersVisits(visitor);
    pause();
    inside.run();
    assertEquals(before, othersVisits(visitor), "another got in");
    hold.close();
    return true;
  }

  private int othersVisits(int visitor) {
    int sum = 0;
    for (int other = 0; other < visits.length; other++) {
      sum += doors.get(visitor).excludes(doors.get(other)) ? visits[other] : 0;
    }
    return sum;
  }
}
