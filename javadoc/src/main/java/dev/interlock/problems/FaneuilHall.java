package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;

/**
 * Immigrants enter a hall and check in, and spectators come to watch. While the judge is in, nobody
 * enters and no immigrant leaves. She confirms the immigrants once all who entered have checked in,
 * and only then may they collect their certificates.
 *
 * <p>Each rule is a guard. Ceremonies are numbered, so an immigrant who is slow to wake still knows
 * that his has taken place. The monitor is fair, so those at the door get through it before the
 * judge can come back.
 */
final class FaneuilHall {
  private final Monitor hall = new Monitor(/* fair= */ true);
  private boolean judgeInside;
  private int yetToCheckIn;
  private long ceremonies;

  void immigrant(Action enter, Action checkIn, Action getCertificate, Action leave)
      throws InterruptedException {
    try (Hold door = hall.holdWhen(() -> !judgeInside)) {
      enter.run();
      yetToCheckIn++;
    }
    checkIn.run();
    try (Hold seat = hall.hold()) {
      yetToCheckIn--;
      long before = ceremonies;
      hall.waitFor(() -> ceremonies > before);
    }
    getCertificate.run();
    try (Hold door = hall.holdWhen(() -> !judgeInside)) {
      leave.run();
    }
  }

  void judge(Action enter, Action confirm, Action speak, Action leave) throws InterruptedException {
    try (Hold bench = hall.holdWhen(() -> !judgeInside)) {
      enter.run();
      judgeInside = true;
      hall.waitFor(() -> yetToCheckIn == 0);
      confirm.run();
      ceremonies++;
    }
    speak.run();
    try (Hold door = hall.hold()) {
      leave.run();
      judgeInside = false;
    }
  }

  void spectator(Action enter, Action watch, Action leave) throws InterruptedException {
    try (Hold door = hall.holdWhen(() -> !judgeInside)) {
      enter.run();
    }
    watch.run();
    leave.run();
  }
}
