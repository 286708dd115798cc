package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HilzersBarbershopTest extends ProblemTest {
  private final HilzersBarbershop shop = new HilzersBarbershop();

  @Test
  void theFurnitureIsNeverOverfullAndEachPaysBeforeLeaving() {
    Census seen =
        new Census(
            c ->
                c.now("shop") <= 20
                    && c.now("sofa") <= 4
                    && c.now("chair") <= 3
                    && c.now("till") <= 1);
    Map<String, String> progress = new ConcurrentHashMap<>();
    for (int i = 0; i < 3; i++) {
      staff(
          "barber",
          name ->
              shop.barber(
                  customer -> {
                    linger();
                    assertEquals("seated", progress.put(customer, "shorn"));
                    seen.add("chair", -1);
                  },
                  customer -> {
                    linger();
                    assertEquals("paid", progress.put(customer, "has a receipt"));
                    seen.add("till", -1);
                    seen.add("shop", -1);
                  }));
    }
    crowd(
        "customer",
        24,
        400,
        name -> {
          Action sitInChair =
              Census.steps(seen.out("sofa"), seen.in("chair"), () -> progress.put(name, "seated"));
          Action pay =
              Census.steps(
                  seen.in("till"), () -> assertEquals("shorn", progress.put(name, "paid")));
          while (!shop.customer(name, seen.in("shop"), seen.in("sofa"), sitInChair, pay)) {
            linger();
          }
          assertEquals("has a receipt", progress.get(name));
        });
  }

  @Test
  void twentyFitAndTheLongestWaitingMovesUp() {
    List<String> names = IntStream.range(0, 20).mapToObj(i -> "customer " + i).toList();
    List<String> sofa = new CopyOnWriteArrayList<>();
    List<String> chairs = new CopyOnWriteArrayList<>();
    List<Actor> customers = new ArrayList<>();
    for (String name : names) {
      customers.add(
          waits(
              name,
              stay ->
                  shop.customer(
                      name, NOTHING, () -> sofa.add(name), () -> chairs.add(name), NOTHING)));
    }
    arrives("one too many", stay -> assertFalse(shop.customer("late", stay, stay, stay, stay)))
        .finishes();

    for (int served = 0; served < 20; served++) {
      int seated = Math.min(served + 3, 20);
      int reachedSofa = Math.min(served + 3 + 4, 20);
      until("they move up", () -> chairs.size() >= seated && sofa.size() >= reachedSofa);
      settle();
      assertEquals(names.subList(0, seated), chairs);
      assertEquals(names.subList(0, reachedSofa), sofa);
      arrives("barber", stay -> shop.barber(customer -> {}, customer -> {})).finishes();
      customers.get(served).finishes();
    }
  }

  @Test
  void threeBarbersMayCutAtOnce() {
    crowd("customer", 3, 3, name -> shop.customer(name, NOTHING, NOTHING, NOTHING, NOTHING));
    enter(3, "barber", stay -> shop.barber(customer -> stay.run(), customer -> {}));
  }
}
