package dev.interlock.problems;

import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.barrier.Rendezvous.Group;
import java.util.Map;
import java.util.concurrent.BrokenBarrierException;

/**
 * A roller coaster has one car, which runs only when it is full. Passengers board after the car has
 * opened for loading, and get off after it has opened for unloading. It loads again when all are
 * off.
 *
 * <p>A rendezvous picks the passengers of a ride. From then on they and the car move in step, from
 * one barrier to the next.
 */
final class RollerCoaster {
  static final int SEATS = 4;

  private enum Role {
    CAR,
    PASSENGER
  }

  private final Rendezvous<Role, Void> platform =
      Rendezvous.recipe(Map.of(Role.CAR, 1, Role.PASSENGER, SEATS)).oneGroupAtATime().build();
  private final Barrier loading = new Barrier(1 + SEATS);
  private final Barrier allAboard = new Barrier(1 + SEATS);
  private final Barrier unloading = new Barrier(1 + SEATS);

  void car(Action load, Action run, Action unload)
      throws InterruptedException, BrokenBarrierException {
    try (Group<Role, Void> ride = platform.meet(Role.CAR)) {
      load.run();
      loading.await();
      allAboard.await();
      run.run();
      unload.run();
      unloading.await();
    }
  }

  void passenger(Action board, Action getOff) throws InterruptedException, BrokenBarrierException {
    try (Group<Role, Void> ride = platform.meet(Role.PASSENGER)) {
      loading.await();
      board.run();
      allAboard.await();
      unloading.await();
      getOff.run();
    }
  }
}
