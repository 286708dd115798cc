package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BarbershopTest extends ProblemTest {
  private interface Customer {
    void visit(Action enter, Action getHaircut, Action goAway) throws InterruptedException;
  }

  private record Shop(Customer customer, Script barber) {}

  private static Shop open(boolean fifo) {
    if (fifo) {
      FifoBarbershop shop = new FifoBarbershop();
      return new Shop(shop::customer, shop::barber);
    }
    Barbershop shop = new Barbershop();
    return new Shop(shop::customer, shop::barber);
  }

  @ParameterizedTest(name = "fifo {0}")
  @ValueSource(booleans = {false, true})
  void oneHaircutAtATimeAndNobodyLeavesHalfDone(boolean fifo) {
    Shop shop = open(fifo);
    Census seen =
        new Census(c -> c.now("in shop") <= Barbershop.CAPACITY && c.now("in chair") <= 1);
    staff("barber", name -> shop.barber().run(Census.steps(ProblemTest::linger, seen.in("cut"))));
    crowd(
        "customer",
        8,
        8,
        name -> {
          for (AtomicInteger haircuts = new AtomicInteger(); haircuts.get() < 40; linger()) {
            AtomicInteger myCut = new AtomicInteger();
            shop.customer()
                .visit(
                    seen.in("in shop"),
                    () -> {
                      seen.stay("in chair").run();
                      myCut.set(seen.ever("in chair"));
                      seen.add("in shop", -1);
                      haircuts.incrementAndGet();
                    },
                    NOTHING);
            assertTrue(seen.ever("cut") >= myCut.get(), "left before the barber was done");
          }
        });
    finish();
    assertEquals(320, seen.ever("cut"));
  }

  @ParameterizedTest(name = "fifo {0}")
  @ValueSource(booleans = {false, true})
  void aCustomerLeavesAFullShopAndOnlyAFullOne(boolean fifo) {
    Shop shop = open(fifo);
    Script customer = stay -> shop.customer().visit(NOTHING, stay, note("goes away"));
    List<Actor> waiting =
        IntStream.range(0, Barbershop.CAPACITY)
            .mapToObj(i -> waits("customer " + i, customer))
            .toList();
    arrives("one too many", customer).finishes();
    expectLog("goes away");

    staff("barber", name -> shop.barber().run(NOTHING));
    waiting.get(0).leaves();
    waiting.get(1).getsIn();
    waits("in the freed place", customer);
  }

  @Test
  void theFifoShopServesInTheOrderOfEntry() {
    FifoBarbershop shop = new FifoBarbershop();
    Queue<String> entered = new ConcurrentLinkedQueue<>();
    staff("barber", name -> shop.barber(NOTHING));
    crowd(
        "customer",
        Barbershop.CAPACITY,
        500,
        name ->
            shop.customer(
                () -> {
                  entered.add(name);
                  linger();
                },
                () -> assertEquals(entered.remove(), name),
                note("goes away")));
    finish();
    expectLog();
  }
}
