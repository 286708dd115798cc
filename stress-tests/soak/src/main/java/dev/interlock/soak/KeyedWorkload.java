package dev.interlock.soak;

import dev.interlock.Hold;
import dev.interlock.lock.KeyedLock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Workers hold one or several of a few keys, and now and then one that is never used again. */
final class KeyedWorkload implements Workload {
  private final KeyedLock<FragileKey> lock;
  private final List<Room> rooms = Stream.generate(Room::new).limit(4).toList();

  KeyedWorkload(KeyedLock<FragileKey> lock) {
    this.lock = lock;
  }

  @Override
  public boolean takesACrowd() {
    return true;
  }

  @Override
  public boolean starvesNobody() {
    return true;
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // Whichever form made the hold, it is closed below.
  public boolean step(Worker worker) throws Exception {
    List<FragileKey> keys = new ArrayList<>();
    int first = worker.below(rooms.size());
    int count = 1 + worker.below(3);
    for (int i = 0; i < count; i++) {
      keys.add(new FragileKey((first + i) % rooms.size(), worker.round().number()));
    }
    if (worker.oneIn(4)) {
      keys.add(new FragileKey(-1, worker.below(Integer.MAX_VALUE)));
    }
    try (Hold hold =
        worker.fetch(
            () -> lock.holdAllUninterruptibly(keys),
            () -> keys.size() == 1 ? lock.hold(keys.get(0)) : lock.holdAll(keys),
            () -> lock.tryHoldAll(keys),
            timeout -> lock.tryHoldAll(keys, timeout))) {
      if (hold == null) {
        return false;
      }
      for (FragileKey key : keys.subList(0, count)) {
        rooms.get(key.slot()).visit(worker, 0, 1, 1);
      }
      return true;
    }
  }
}
