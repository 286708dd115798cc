package dev.interlock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.ring.KFifo;
import dev.interlock.testing.Action;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Three ways into one synchronizer with bounded passing. The holder's keeps out the waiter's.
 *
 * @param name what a failure calls it
 * @param holder the way in of the thread that is inside first
 * @param waiter the way in of those who queue behind it
 * @param newcomer the way in of a thread that passes them
 */
record PassingScene(String name, Way holder, Way waiter, Way newcomer) {
  /** Gets in, runs something, and gets out. */
  interface Way {
    void pass(Runnable inside) throws Exception;
  }

  private PassingScene(String name, Way way) {
    this(name, way, way, way);
  }

  /** Returns a fresh scene for every class of the tier, and every kind of wait in it. */
  static List<PassingScene> all() {
    List<PassingScene> scenes = new ArrayList<>();
    scenes.add(new PassingScene("SleepLock", locking(new SleepLock())));
    scenes.add(new PassingScene("ReentrantSleepLock", locking(new ReentrantSleepLock())));
    scenes.add(new PassingScene("SeqLock", locking(new SeqLock().writeLock())));
    scenes.add(new PassingScene("Rcu", updating(new Rcu<>(0, old -> {}))));
    Monitor monitor = new Monitor();
    scenes.add(new PassingScene("Monitor", between(monitor::enter, monitor::leave)));
    scenes.add(new PassingScene("Monitor's guard", guarded(new Monitor())));
    HoareMonitor hoare = new HoareMonitor();
    scenes.add(new PassingScene("HoareMonitor", between(hoare::enter, hoare::leave)));
    addEnds(scenes, "BoundedBuffer", () -> new BoundedBuffer<>(1));
    addEnds(scenes, "KFifo", () -> KFifo.manyToMany(1));
    for (String sides : List.of("WWW", "WWR", "WRW", "RWR", "RWW")) {
      SleepReadWriteLock lock = new SleepReadWriteLock();
      List<Way> ways =
          sides
              .chars()
              .mapToObj(side -> locking(side == 'R' ? lock.readLock() : lock.writeLock()))
              .toList();
      scenes.add(
          new PassingScene("SleepReadWriteLock " + sides, ways.get(0), ways.get(1), ways.get(2)));
    }
    return scenes;
  }

  /** Returns scenes whose newcomers come by a try or from a condition. */
  static List<PassingScene> withOtherNewcomers() {
    List<PassingScene> scenes = new ArrayList<>();
    for (Supplier<Lock> kind :
        List.<Supplier<Lock>>of(SleepLock::new, () -> new SleepReadWriteLock().writeLock())) {
      Lock tried = kind.get();
      scenes.add(
          new PassingScene("trying " + tried, locking(tried), locking(tried), trying(tried)));
      Lock left = kind.get();
      scenes.add(
          new PassingScene("regaining " + left, locking(left), locking(left), pausing(left)));
    }
    return scenes;
  }

  private static void addEnds(
      List<PassingScene> scenes, String name, Supplier<BlockingQueue<String>> queueOfOne) {
    BlockingQueue<String> full = queueOfOne.get();
    full.add("token");
    scenes.add(new PassingScene(name + ".take", between(full::take, () -> full.put("token"))));
    BlockingQueue<String> empty = queueOfOne.get();
    scenes.add(new PassingScene(name + ".put", between(() -> empty.put("token"), empty::take)));
  }

  private static Way between(Action enter, Action leave) {
    return inside -> {
      enter.run();
      inside.run();
      leave.run();
    };
  }

  private static Way locking(Lock lock) {
    return between(lock::lock, lock::unlock);
  }

  private static Way trying(Lock lock) {
    return between(
        () -> {
          while (!lock.tryLock()) {
            Thread.onSpinWait();
          }
        },
        lock::unlock);
  }

  @SuppressWarnings("WaitNotInLoop") // It waits for the time-out.
  private static Way pausing(Lock lock) {
    Condition never = lock.newCondition();
    return inside ->
        locking(lock)
            .pass(
                () -> {
                  try {
                    never.await(2, MILLISECONDS);
                  } catch (InterruptedException e) {
                    throw new AssertionError(e);
                  }
                  inside.run();
                });
  }

  private static Way updating(Rcu<Integer> rcu) {
    return inside ->
        rcu.update(
            old -> {
              inside.run();
              return old + 1;
            });
  }

  private static Way guarded(Monitor monitor) {
    boolean[] taken = {false};
    BooleanSupplier isFree = () -> !taken[0];
    return between(
        () -> {
          monitor.enterWhen(isFree);
          taken[0] = true;
          monitor.leave();
        },
        () -> {
          monitor.enter();
          taken[0] = false;
          monitor.leave();
        });
  }

  @Override
  public String toString() {
    return name;
  }
}
