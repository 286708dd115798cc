package dev.interlock.soak;

import dev.interlock.HoldableLock;
import dev.interlock.HoldableLock.TimedCondition;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.monitor.WaitChannels;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The textbook bounded buffer, built on each kind of condition. It never signals all. */
@SuppressWarnings("WaitNotInLoop") // The loop is in awaitUntil.
final class Mailbox implements Pipe {
  private static final int CAPACITY = 2;

  private final Queue<Long> items = new ArrayDeque<>();
  private final Door door;
  private final boolean exact;
  private final Cue space;
  private final Cue data;

  /** How to wait for a state, and how to say that it has come. */
  private record Cue(Door.Entry await, Consumer<Worker> signal) {}

  /** Where waits are {@code exact}, the state must hold when one returns. */
  private Mailbox(Door door, boolean exact, Function<BooleanSupplier, Cue> cues) {
    this.door = door;
    this.exact = exact;
    this.space = cues.apply(this::hasSpace);
    this.data = cues.apply(this::hasData);
  }

  static Mailbox withConditions(Door door, Supplier<TimedCondition> conditions) {
    return new Mailbox(
        door,
        false,
        state -> {
          TimedCondition condition = conditions.get();
          return new Cue(
              worker ->
                  worker.await(
                      condition::awaitUninterruptibly,
                      condition::await,
                      () -> condition.await(Duration.ZERO),
                      condition::await),
              worker -> condition.signal());
        });
  }

  static Mailbox withHandOff(HoareMonitor monitor) {
    return new Mailbox(
        Door.of(monitor),
        true,
        state -> {
          HoareMonitor.Condition condition = monitor.newCondition();
          return new Cue(
              worker ->
                  worker.await(
                      condition::awaitUninterruptibly,
                      condition::await,
                      () -> condition.await(Duration.ZERO),
                      condition::await),
              worker -> condition.signal());
        });
  }

  /** Sleeps on keys that change with each round, so that a table which keeps them grows. */
  static Mailbox withChannels(WaitChannels<Object> channels, HoldableLock lock) {
    return new Mailbox(
        Door.of(lock),
        false,
        state ->
            new Cue(
                worker -> {
                  Object key = List.of(state, worker.round());
                  return worker.await(
                      () -> channels.sleepUninterruptibly(key, lock),
                      () -> channels.sleep(key, lock),
                      () -> channels.sleep(key, lock, Duration.ZERO),
                      timeout -> channels.sleep(key, lock, timeout));
                },
                worker -> channels.wakeupOne(List.of(state, worker.round()))));
  }

  static Mailbox withGuards(Monitor monitor) {
    return new Mailbox(
        Door.of(monitor),
        true,
        state ->
            new Cue(
                worker -> {
                  BooleanSupplier guard =
                      worker.stormy() && worker.oneIn(4) ? doomed(state, worker) : state;
                  return worker.oneIn(2)
                      ? waitInside(monitor, guard, worker)
                      : waitOutside(monitor, guard, worker);
                },
                worker -> {}));
  }

  /** Returns a guard that throws once it is true, which another thread is usually first to see. */
  private static BooleanSupplier doomed(BooleanSupplier state, Worker owner) {
    return () -> {
      if (state.getAsBoolean()) {
        throw new Injected(owner);
      }
      return false;
    };
  }

  private static boolean waitInside(Monitor monitor, BooleanSupplier guard, Worker worker)
      throws Exception {
    return worker.await(
        () -> monitor.waitForUninterruptibly(guard),
        () -> monitor.waitFor(guard),
        () -> monitor.waitFor(guard, Duration.ZERO),
        timeout -> monitor.waitFor(guard, timeout));
  }

  /** Leaves and comes back with a guarded entry. Like any wait, it ends inside. */
  private static boolean waitOutside(Monitor monitor, BooleanSupplier guard, Worker worker)
      throws Exception {
    monitor.leave();
    boolean entered = false;
    try {
      entered =
          worker.await(
              () -> monitor.enterWhenUninterruptibly(guard),
              () -> monitor.enterWhen(guard),
              () -> monitor.tryEnterIf(guard),
              timeout -> monitor.enterWhen(guard, timeout));
      return entered;
    } finally {
      if (!entered) {
        monitor.enter();
      }
    }
  }

  @Override
  public boolean put(Worker worker, long item) throws Exception {
    return change(worker, this::hasSpace, space, () -> items.add(item), data) != null;
  }

  @Override
  public @Nullable Long take(Worker worker) throws Exception {
    return change(worker, this::hasData, data, items::remove, space);
  }

  private <T> @Nullable T change(
      Worker worker, BooleanSupplier state, Cue before, Supplier<T> change, Cue after)
      throws Exception {
    if (!door.enter(worker)) {
      return null;
    }
    try {
      if (!awaitUntil(state, before, worker)) {
        return null;
      }
      worker.dawdle();
      T result = change.get();
      after.signal.accept(worker);
      return result;
    } finally {
      door.leave();
    }
  }

  private boolean awaitUntil(BooleanSupplier state, Cue cue, Worker worker) throws Exception {
    while (!state.getAsBoolean()) {
      if (!cue.await.pass(worker)) {
        return false;
      }
      Fault.check(!exact || state.getAsBoolean(), "a wait ended, but what it waited for is false");
    }
    return true;
  }

  private boolean hasSpace() {
    return items.size() < CAPACITY;
  }

  private boolean hasData() {
    return !items.isEmpty();
  }
}
