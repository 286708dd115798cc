package dev.interlock.problems;

import dev.interlock.problems.ModusHall.Faction;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModusHallTest extends ProblemTest {
  private final ModusHall path = new ModusHall();
  private final Script heathen = walk -> path.student(Faction.HEATHENS, walk);
  private final Script prude = walk -> path.student(Faction.PRUDES, walk);

  @Test
  void oneFactionIsOnThePath() {
    Census walking = new Census(c -> c.now("heathen") == 0 || c.now("prude") == 0);
    crowd("heathen", 7, 700, name -> heathen.run(walking.stay("heathen")));
    crowd("prude", 7, 700, name -> prude.run(walking.stay("prude")));
  }

  @Test
  void controlPassesWhenThoseWaitingOutnumberThePathAndNotOnATie() {
    Actor first = enters("first heathen", heathen);
    Actor a = waits("prude a", prude);
    Actor second = enters("heathen who joins at one all", heathen);
    List<Actor> prudes = List.of(a, waits("prude b", prude), waits("prude c", prude));
    Actor late = waits("heathen who is outnumbered", heathen);
    first.leaves();
    prudes.forEach(Actor::stillWaits);
    second.leaves();
    prudes.forEach(Actor::getsIn);
    enters("prude who joins", prude).leaves();
    late.stillWaits();
    prudes.forEach(Actor::leaves);
    late.getsIn();
  }

  @Test
  void leavingCanTipTheBalanceToo() {
    List<Actor> prudes = enter(2, "prude", prude);
    List<Actor> heathens = List.of(waits("heathen a", heathen), waits("heathen b", heathen));
    prudes.get(0).leaves();
    waits("prude who is outnumbered", prude);
    prudes.get(1).leaves();
    heathens.forEach(Actor::getsIn);
  }
}
