package dev.interlock.soak;

import static java.util.Objects.requireNonNull;

import dev.interlock.Hold;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.soak.RoomWorkload.Visit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Workers visit the room of one of a few keys, which collide and change with each round. */
final class PerKeyWorkload implements Workload {
  private final BiFunction<Worker, FragileKey, Visit> visits;
  private final List<Room> rooms = Stream.generate(Room::new).limit(3).toList();

  private PerKeyWorkload(BiFunction<Worker, FragileKey, Visit> visits) {
    this.visits = visits;
  }

  /** Each visit unlocks through another view than it locked by. */
  static PerKeyWorkload of(KeyedReadWriteLock<FragileKey> lock) {
    return new PerKeyWorkload(
        (worker, key) -> {
          KeyedReadWriteLock.View in = lock.forKey(key);
          KeyedReadWriteLock.View out = lock.forKey(new FragileKey(key.slot(), key.generation()));
          return worker.oneIn(3)
              ? Visit.alone(new Door(Door.of(in.writeLock()).entry(), out.writeLock()::unlock))
              : Visit.shared(new Door(Door.of(in.readLock()).entry(), out.readLock()::unlock));
        });
  }

  @SuppressWarnings("MustBeClosedChecker") // The door's exit closes the hold.
  static PerKeyWorkload of(KeyedSemaphore<FragileKey> semaphore) {
    return new PerKeyWorkload(
        (unused, key) -> {
          AtomicReference<Hold> held = new AtomicReference<>(() -> {});
          Door.Entry entry =
              worker -> {
                Hold hold =
                    worker.fetch(
                        () -> semaphore.holdUninterruptibly(key),
                        () -> semaphore.hold(key),
                        () ->
                            worker.oneIn(2)
                                ? semaphore.tryHold(key)
                                : cancelUnlessGranted(semaphore.holdAsync(key)),
                        timeout -> semaphore.tryHold(key, timeout));
                if (hold != null) {
                  held.set(hold);
                }
                return hold != null;
              };
          Door door = new Door(entry, () -> requireNonNull(held.get()).close());
          return new Visit(door, 0, 1, semaphore.getPermitsPerKey());
        });
  }

  private static @Nullable Hold cancelUnlessGranted(CompletableFuture<Hold> future) {
    return future.cancel(false) ? null : future.join();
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
  public boolean step(Worker worker) throws Exception {
    int slot = worker.below(rooms.size());
    Visit visit = visits.apply(worker, new FragileKey(slot, worker.round().number()));
    if (!visit.door().enter(worker)) {
      return false;
    }
    rooms.get(slot).visit(worker, visit.group(), visit.places(), visit.capacity());
    visit.door().leave();
    return true;
  }
}
