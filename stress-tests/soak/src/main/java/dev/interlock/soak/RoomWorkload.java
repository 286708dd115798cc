package dev.interlock.soak;

import java.util.function.Function;

/** Workers visit a room through doors that must keep it from being mixed or overfilled. */
final class RoomWorkload implements Workload {
  private final Room room = new Room();
  private final int workers;
  private final boolean starvesNobody;
  private final Function<Worker, Visit> visits;

  /** A way in, for one group that may take so many places of so many. */
  record Visit(Door door, int group, int places, int capacity) {
    static Visit alone(Door door) {
      return new Visit(door, -1, 1, 1);
    }

    static Visit shared(Door door) {
      return new Visit(door, 0, 1, MAX_WORKERS);
    }
  }

  RoomWorkload(int workers, boolean starvesNobody, Function<Worker, Visit> visits) {
    this.workers = workers;
    this.starvesNobody = starvesNobody;
    this.visits = visits;
  }

  /** Returns a workload in which each step is a random one of the visits. */
  static RoomWorkload of(boolean starvesNobody, Visit... visits) {
    return new RoomWorkload(
        FEW_WORKERS, starvesNobody, worker -> visits[worker.below(visits.length)]);
  }

  @Override
  public boolean takesACrowd() {
    return workers >= FEW_WORKERS;
  }

  @Override
  public int workers() {
    return workers;
  }

  @Override
  public boolean starvesNobody() {
    return starvesNobody;
  }

  @Override
  public boolean step(Worker worker) throws Exception {
    Visit visit = visits.apply(worker);
    if (!visit.door.enter(worker)) {
      return false;
    }
    room.visit(worker, visit.group, visit.places, visit.capacity);
    visit.door.leave();
    return true;
  }
}
