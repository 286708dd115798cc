package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.interlock.problems.CigaretteSmokers.Ingredient;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class CigaretteSmokersTest extends ProblemTest {
  @Test
  void onlyTheSmokerWhoLacksBothTakesThem() {
    CigaretteSmokers smokers = new CigaretteSmokers();
    AtomicReference<Set<Ingredient>> table = new AtomicReference<>();
    List<Ingredient> all = List.of(Ingredient.values());
    for (Ingredient own : all) {
      Set<Ingredient> others = new HashSet<>(all);
      others.remove(own);
      crowd(
          "agent",
          1,
          200,
          name ->
              smokers.agent(
                  others, () -> assertNull(table.getAndSet(others), "the table was not clear")));
      crowd(
          "smoker",
          2,
          200,
          name ->
              smokers.smoker(
                  own,
                  () -> {
                    linger();
                    assertEquals(others, table.getAndSet(null));
                  }));
    }
  }
}
