package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;

/**
 * Students come and go in a dormitory room. The dean may enter only to search it when it is empty,
 * or to break up a party of more than 50. While he is in, students may leave but not enter, and he
 * leaves last.
 *
 * <p>The monitor is fair, so a waiting dean is in the moment that he may be, before the next
 * student can spoil it.
 */
final class RoomParty {
  private static final int LARGEST_PARTY = 50;

  private final Monitor room = new Monitor(/* fair= */ true);
  private int students;
  private boolean deanInside;

  void student(Action enter, Action party, Action leave) throws InterruptedException {
    try (Hold door = room.holdWhen(() -> !deanInside)) {
      enter.run();
      students++;
    }
    party.run();
    try (Hold door = room.hold()) {
      leave.run();
      students--;
    }
  }

  void dean(Action search, Action breakUp, Action leave) throws InterruptedException {
    try (Hold door = room.holdWhen(() -> students == 0 || students > LARGEST_PARTY)) {
      deanInside = true;
      if (students == 0) {
        search.run();
      } else {
        breakUp.run();
        room.waitFor(() -> students == 0);
      }
      leave.run();
      deanInside = false;
    }
  }
}
