package dev.interlock.modelcheck.weak;

import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One run of a scenario: its threads take turns, at random, by a clock of its own. */
final class Execution {
  private static final int MOST_STEPS = 200_000;
  private static final int STALL_SECONDS = 60;
  private static final int[] SWITCH_ODDS = {2, 4, 8, 16, 48};
  private static final int EARLY_TIMER_ODDS = 6;

  /** What a reading of the clock takes. With the longest, waiters soon become overdue. */
  private static final long[] TICK_NANOS = {2_000, 20_000, 400_000};

  /** Unwinds the threads of an execution that has failed. */
  private static final class Over extends Error {
    private static final long serialVersionUID = 1;

    Over() {
      super(null, null, false, false);
    }
  }

  final SplittableRandom random;
  final Memory memory;
  final Contracts contracts = new Contracts();

  /** The writable buffer behind each read-only one, which hides its array. */
  final IdentityHashMap<Object, ByteBuffer> writableBuffers = new IdentityHashMap<>(2);

  private final List<Actor> actors = new ArrayList<>();
  private final IdentityHashMap<Object, Integer> identities = new IdentityHashMap<>(2);
  private final CountDownLatch finished = new CountDownLatch(1);
  private final int switchOdds;
  private final long tickNanos;
  private final boolean someVirtual;
  private volatile @Nullable Actor running;
  private volatile @Nullable Failure failure;
  private long nanos = TimeUnit.HOURS.toNanos(1);
  private int steps;

  Execution(long seed) {
    random = new SplittableRandom(seed);
    memory = new Memory(random, this::raced);
    switchOdds = SWITCH_ODDS[random.nextInt(SWITCH_ODDS.length)];
    tickNanos = TICK_NANOS[random.nextInt(TICK_NANOS.length)];
    someVirtual = random.nextInt(4) == 0;
  }

  /** Runs a scenario to its end, and returns how it failed, or null. */
  @Nullable Failure run(Run.Action scenario) throws InterruptedException {
    Actor first = newActor(scenario);
    running = first;
    first.start();
    if (!finished.await(STALL_SECONDS, TimeUnit.SECONDS)) {
      throw new IllegalStateException(
          "A thread is blocked where the checker cannot see it:\n" + stacks(Integer.MAX_VALUE));
    }
    if (failure != null) {
      for (Actor actor : actors) {
        actor.join(TimeUnit.SECONDS.toMillis(STALL_SECONDS));
      }
    }
    memory.restoreStatics();
    return failure;
  }

  Actor fork(Actor parent, Run.Action action) {
    Actor child = newActor(action);
    child.view.acquire(memory.release(parent.view));
    child.start();
    return child;
  }

  private Actor newActor(Run.Action action) {
    int index = actors.size();
    if (index == Clock.MOST_THREADS) {
      throw new IllegalStateException("A scenario has at most " + index + " threads");
    }
    boolean virtual = someVirtual && random.nextInt(4) != 0;
    actors.add(virtual ? new Actor.Virtual(this, index, action) : new Actor(this, index, action));
    return actors.get(index);
  }

  void join(Actor actor, Actor other) {
    block(actor, () -> other.ended, Actor.NEVER);
    actor.view.acquire(memory.release(other.view));
  }

  /** The body of an actor's thread. */
  void perform(Actor actor, Run.Action action) {
    try {
      awaitTurn(actor);
      action.run();
      step();
      actor.ended = true;
      if (actors.stream().allMatch(each -> each.ended)) {
        finished.countDown();
      } else {
        handTo(next());
      }
    } catch (Throwable thrown) {
      threw(actor, thrown);
    }
  }

  void threw(Actor actor, Throwable thrown) {
    end(new Failure(actor.getName() + " threw " + thrown, List.of(), thrown));
  }

  /** Counts a step, at which no other thread gets a turn. */
  void step() {
    if (failure != null) {
      throw new Over();
    }
    if (++steps > MOST_STEPS) {
      throw fail("The threads go on for ever:\n" + stacks(6));
    }
  }

  /** Counts a step, before which other threads may get a turn. */
  void maySwitch(Actor actor) {
    if (actor.keepsTurn) {
      step();
    } else {
      maySwitch(actor, switchOdds);
    }
  }

  void maySwitch(Actor actor, int odds) {
    step();
    if (isConcurrent() && random.nextInt(odds) == 0) {
      switchFrom(actor);
    }
  }

  boolean isConcurrent() {
    return actors.size() > 1;
  }

  /** Lets the others run until a condition holds or the clock reaches a time. */
  void block(Actor actor, BooleanSupplier awaited, long wakesAt) {
    step();
    if (!awaited.getAsBoolean()) {
      actor.awaited = awaited;
      actor.wakesAt = wakesAt;
      switchFrom(actor);
      actor.awaited = null;
      actor.wakesAt = Actor.NEVER;
    }
  }

  private void switchFrom(Actor actor) {
    Actor next = next();
    if (next != actor) {
      handTo(next);
      awaitTurn(actor);
    }
  }

  /** Chooses among those that can go on. Now and then it lets time pass for a sleeper instead. */
  private Actor next() {
    List<Actor> ready = new ArrayList<>(actors.size());
    Actor sleeper = null;
    for (Actor actor : actors) {
      if (actor.ended) {
        continue;
      }
      if (actor.awaited == null || actor.wakesAt <= nanos || actor.awaited.getAsBoolean()) {
        ready.add(actor);
      } else if (actor.wakesAt < (sleeper == null ? Actor.NEVER : sleeper.wakesAt)) {
        sleeper = actor;
      }
    }
    if (sleeper != null && (ready.isEmpty() || random.nextInt(EARLY_TIMER_ODDS) == 0)) {
      nanos = sleeper.wakesAt;
      return sleeper;
    }
    if (ready.isEmpty()) {
      throw fail("Every thread waits, and none will be woken:\n" + stacks(6));
    }
    return ready.get(random.nextInt(ready.size()));
  }

  private void handTo(Actor next) {
    running = next;
    LockSupport.unpark(next);
  }

  private void awaitTurn(Actor actor) {
    while (running != actor) {
      if (failure != null) {
        throw new Over();
      }
      LockSupport.park(this);
    }
  }

  long readClock() {
    nanos += tickNanos;
    return nanos;
  }

  /** Returns a number for an object that is the same each time that the seed is run. */
  int identityOf(Object object) {
    return identities.computeIfAbsent(object, unused -> random.nextInt(Integer.MAX_VALUE));
  }

  private void raced(Access earlier, Access later) {
    if (!RacyReads.excuses(earlier) && !RacyReads.excuses(later)) {
      end(new Failure("A data race on " + later.location, List.of(earlier, later), null));
      throw new Over();
    }
  }

  /** Ends the execution, and returns what the current thread must throw. */
  Error fail(String reason) {
    end(new Failure(reason, List.of(), null));
    return new Over();
  }

  private synchronized void end(Failure first) {
    if (failure == null) {
      failure = first;
      actors.forEach(LockSupport::unpark);
      finished.countDown();
    }
  }

  private String stacks(int depth) {
    return actors.stream()
        .filter(actor -> !actor.ended)
        .map(
            actor ->
                Arrays.stream(actor.getStackTrace())
                    .filter(frame -> depth == Integer.MAX_VALUE || isRewritten(frame))
                    .limit(depth)
                    .map(frame -> "\n    at " + frame)
                    .collect(joining("", "  " + actor.getName(), "")))
        .collect(joining("\n"));
  }

  private static boolean isRewritten(StackTraceElement frame) {
    return RewritingLoader.loads(frame.getClassName());
  }
}
