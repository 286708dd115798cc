package dev.interlock;

import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.PermitLock;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The synchronizers that can keep a thread out, each seen as a lock. */
enum Subject {
  SLEEP_LOCK(waiting -> shared(new SleepLock(waiting))),
  FAIR_SLEEP_LOCK(waiting -> shared(new SleepLock(true, waiting))),
  REENTRANT_SLEEP_LOCK(waiting -> shared(new ReentrantSleepLock(waiting))),
  MORRIS_MUTEX(waiting -> shared(new MorrisMutex(waiting))),
  SPIN_LOCK(waiting -> shared(new SpinLock())),
  PETERSON_LOCK(
      waiting -> {
        PetersonLock lock = new PetersonLock();
        return new Sides(lock.left(), lock.right(), lock);
      }),
  FIFO_SEMAPHORE(
      waiting -> {
        PermitLock lock = new PermitLock(waiting);
        return new Sides(lock, lock, lock.semaphore());
      }),
  LIGHTSWITCH(
      waiting -> {
        PermitLock room = new PermitLock(waiting);
        Lightswitch lightswitch = Lightswitch.over(room.semaphore(), waiting);
        return new Sides(room, lightswitch, lightswitch);
      });

  /**
   * While one thread holds {@code blocker}, another waits for {@code lock}, a view of {@code
   * whole}.
   */
  record Sides(HoldableLock blocker, HoldableLock lock, Object whole) {}

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas have no state.
  private final Function<Waiting, Sides> factory;

  Subject(Function<Waiting, Sides> factory) {
    this.factory = factory;
  }

  Sides create() {
    return create(Waiting.ADAPTIVE);
  }

  Sides create(Waiting waiting) {
    return factory.apply(waiting);
  }

  static List<Subject> thatPark() {
    return allBut(SPIN_LOCK, PETERSON_LOCK);
  }

  static List<Subject> withConditions() {
    return allBut(PETERSON_LOCK, FIFO_SEMAPHORE, LIGHTSWITCH);
  }

  private static List<Subject> allBut(Subject... excluded) {
    return Stream.of(values()).filter(subject -> !List.of(excluded).contains(subject)).toList();
  }

  private static Sides shared(HoldableLock lock) {
    return new Sides(lock, lock, lock);
  }
}
