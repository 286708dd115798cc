package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

class RollerCoasterTest extends ProblemTest {
  private static final int SEATS = 4;

  /** Each seat of each car goes from free, to taken, to arrived, to vacated. */
  private final Census seats = new Census();

  private final Queue<String> loadingOrder = new ConcurrentLinkedQueue<>();

  @Test
  void oneCarRunsOnlyWhenFull() {
    RollerCoaster coaster = new RollerCoaster();
    crowd("ride", 1, 100, ride -> coaster.car(load("car"), run("car"), unload("car")));
    crowd(
        "passenger",
        11,
        100 * SEATS,
        name -> coaster.passenger(() -> board("car"), () -> getOff("car")));
    finish();
    assertEquals(100 * SEATS, seats.ever("vacated"));
  }

  @Test
  void manyCarsLoadOneAtATimeAndUnloadInThatOrder() {
    MultiCarRollerCoaster coaster = new MultiCarRollerCoaster();
    for (String car : List.of("red", "green", "blue")) {
      crowd(car, 1, 40, ride -> coaster.car(car, load(car), run(car), unload(car)));
    }
    crowd("passenger", 15, 120 * SEATS, name -> coaster.passenger(this::board, this::getOff));
    finish();
    assertEquals(120 * SEATS, seats.ever("vacated"));
  }

  @Test
  void carsShareTheTrackButAFastOneWaitsToUnload() {
    MultiCarRollerCoaster coaster = new MultiCarRollerCoaster();
    crowd("passenger", 2 * SEATS, 2 * SEATS, name -> coaster.passenger(car -> {}, car -> {}));
    Actor slow = enters("slow", stay -> coaster.car("slow", NOTHING, stay, note("slow")));
    enters("fast", stay -> coaster.car("fast", NOTHING, stay, note("fast"))).movesOn();
    expectLog();
    slow.leaves();
    expectLog("slow", "fast");
  }

  private Action load(String car) {
    return () -> {
      linger();
      seats.require("no other car is loading", c -> c.now("free") == 0).run();
      seats.require("the car is empty", c -> c.now(car + " taken") == 0).run();
      loadingOrder.add(car);
      seats.add("free", SEATS);
      seats.add(car + " free", SEATS);
    };
  }

  private void board(String car) {
    linger();
    seats.add(car + " free", -1);
    seats.add(car + " taken", 1);
    seats.add("free", -1);
  }

  private Action run(String car) {
    return Census.steps(
        seats.require("the car is full", c -> c.now(car + " taken") == SEATS), ProblemTest::linger);
  }

  private Action unload(String car) {
    return () -> {
      linger();
      assertEquals(loadingOrder.remove(), car);
      seats.require("the car ahead is empty", c -> c.now("arrived") == 0).run();
      seats.add("arrived", SEATS);
      seats.add(car + " arrived", SEATS);
    };
  }

  private void getOff(String car) {
    linger();
    seats.add(car + " arrived", -1);
    seats.add(car + " taken", -1);
    seats.add("arrived", -1);
    seats.add("vacated", 1);
  }
}
