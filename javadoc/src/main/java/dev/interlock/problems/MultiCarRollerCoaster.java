package dev.interlock.problems;

import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.barrier.Rendezvous.Group;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.Map;
import java.util.concurrent.BrokenBarrierException;

/**
 * The {@link RollerCoaster} gets more cars, and several may be on the track at once. Only one loads
 * at a time. They cannot overtake, so they unload in the order they loaded, each when the one ahead
 * is empty.
 *
 * <p>A group now keeps the platform only while it loads, and each car brings its own barrier. While
 * it has the platform, a car notes which one left before it, and later waits for that one's signal.
 */
final class MultiCarRollerCoaster {
  static final int SEATS = 4;

  private enum Role {
    CAR,
    PASSENGER
  }

  private record Car(String name, Barrier together) {}

  private final Rendezvous<Role, Car> platform =
      Rendezvous.recipe(Map.of(Role.CAR, 1, Role.PASSENGER, SEATS)).oneGroupAtATime().build();
  private FifoSemaphore lastCarEmpty = new FifoSemaphore(1);

  void car(String name, Action load, Action run, Action unload)
      throws InterruptedException, BrokenBarrierException {
    Barrier together = new Barrier(1 + SEATS);
    FifoSemaphore empty = new FifoSemaphore(0);
    FifoSemaphore carAheadEmpty;
    try (Group<Role, Car> ride = platform.meet(Role.CAR, new Car(name, together))) {
      carAheadEmpty = lastCarEmpty;
      lastCarEmpty = empty;
      load.run();
      together.await(); // Open for loading.
      together.await(); // All aboard.
    }
    run.run();
    carAheadEmpty.acquire();
    unload.run();
    together.await(); // Open for unloading.
    together.await(); // All off.
    empty.release();
  }

  void passenger(Action.With<String> board, Action.With<String> getOff)
      throws InterruptedException, BrokenBarrierException {
    Car car;
    try (Group<Role, Car> ride = platform.meet(Role.PASSENGER)) {
      car = ride.value(Role.CAR);
      car.together.await(); // Open for loading.
      board.run(car.name);
      car.together.await(); // All aboard.
    }
    car.together.await(); // Open for unloading.
    getOff.run(car.name);
    car.together.await(); // All off.
  }
}
