package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class DancersTest extends ProblemTest {
  @Test
  void partnersDanceOnlyWithEachOther() {
    Dancers dancers = new Dancers();
    OneGroupAtATime floor = new OneGroupAtATime();
    crowd(
        "leader",
        6,
        400,
        name ->
            dancers.leader(
                name,
                partner -> {
                  assertTrue(partner.startsWith("follower"), partner);
                  floor.act(name, List.of(name, partner));
                }));
    crowd(
        "follower",
        6,
        400,
        name -> dancers.follower(name, partner -> floor.act(name, List.of(name, partner))));
    finish();
    assertEquals(400, floor.groups());
  }
}
