package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class FaneuilHallTest extends ProblemTest {
  private final FaneuilHall hall = new FaneuilHall();

  @Test
  void theJudgeClosesTheDoorsAndConfirmsBetweenCheckInAndCertificate() {
    Census seen = new Census();
    Action noJudge = seen.require("the judge is out", c -> c.now("judge") == 0);
    Map<String, String> progress = new ConcurrentHashMap<>();
    Action confirm =
        () -> {
          assertFalse(progress.containsValue("entered"), "somebody has not checked in");
          linger();
          progress.replaceAll((name, step) -> "confirmed");
        };
    staff(
        "judge",
        name -> {
          hall.judge(seen.in("judge"), confirm, ProblemTest::linger, seen.out("judge"));
          linger();
        });
    crowd(
        "immigrant",
        8,
        400,
        name ->
            hall.immigrant(
                Census.steps(noJudge, () -> progress.put(name, "entered")),
                Census.steps(ProblemTest::linger, () -> progress.put(name, "checked in")),
                () -> assertEquals("confirmed", progress.remove(name)),
                noJudge));
    crowd("spectator", 4, 200, name -> hall.spectator(noJudge, ProblemTest::linger, NOTHING));
  }

  @Test
  void spectatorsMayLeaveAndCertificatesBeCollectedWhileSheIsIn() {
    Actor spectator = enters("spectator", stay -> hall.spectator(NOTHING, stay, NOTHING));
    Actor immigrant =
        enters(
            "immigrant",
            stay -> hall.immigrant(NOTHING, stay, note("certificate"), note("immigrant leaves")));
    Actor judge =
        waits("judge", stay -> hall.judge(NOTHING, note("confirm"), stay, note("judge leaves")));
    Actor late = waits("late spectator", stay -> hall.spectator(NOTHING, stay, NOTHING));
    spectator.leaves();
    expectLog();
    immigrant.movesOn();
    expectLog("confirm", "certificate");
    late.stillWaits();
    judge.leaves();
    expectLog("confirm", "certificate", "judge leaves", "immigrant leaves");
    late.getsIn();
  }
}
