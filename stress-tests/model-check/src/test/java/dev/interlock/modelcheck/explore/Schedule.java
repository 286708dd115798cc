package dev.interlock.modelcheck.explore;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.pastalab.fray.core.ThreadContext;
import org.pastalab.fray.core.concurrency.operations.InterruptionType;
import org.pastalab.fray.core.concurrency.operations.Operation;
import org.pastalab.fray.core.concurrency.operations.ParkBlocked;
import org.pastalab.fray.core.concurrency.operations.ParkBlocking;
import org.pastalab.fray.core.concurrency.operations.ThreadResumeOperation;
import org.pastalab.fray.core.randomness.ControlledRandom;
import org.pastalab.fray.core.randomness.Randomness;
import org.pastalab.fray.core.scheduler.Scheduler;
import org.pastalab.fray.rmi.ThreadState;

/**
 * One interleaving, drawn from a seed.
 *
 * <p>The threads stand in a line, and the first that can run does. At random steps it is sent back,
 * where it may stay for long: most faults need few switches, but at the right places. A thread that
 * yields is sent back too, so spin locks make progress.
 *
 * <p>A timed park ends by its timer only in a call with a time-out. Elsewhere the timer is the
 * library's own re-check, which would hide a lost wake-up.
 *
 * <p>A class initializer runs without a switch unless it blocks.
 */
final class Schedule extends Scheduler {
  /** Far more than any scenario takes, unless a thread spins for ever. */
  private static final int MOST_STEPS = 100_000;

  private static final int PARKS_PER_SPURIOUS_RETURN = 8;

  /** Fray rounds a timed park down to milliseconds. */
  private static final Duration OVERSLEEP = Duration.ofMillis(2);

  final Trace trace = new Trace();

  private final SplittableRandom random;
  private final boolean plainAccesses;
  private final int stepsPerSwitch;
  private final int stepsPerTick;
  private final Map<Thread, Actor> actors = new HashMap<>();
  private final List<ThreadContext> line = new ArrayList<>();

  /** The threads that are in a class initializer: more than one only if one has blocked there. */
  private final List<ThreadContext> initializing = new ArrayList<>();

  private Clock clock;
  private ThreadContext running;
  private Operation lastOperation;
  private long step;

  /** The steps as the watchdog sees them. */
  private volatile long progress;

  Schedule(SplittableRandom random) {
    super(new ControlledRandom(new ArrayList<>(), new ArrayList<>(), new Parks(random.nextLong())));
    this.random = random;
    plainAccesses = random.nextInt(3) == 0;
    stepsPerSwitch = scaled(3 << random.nextInt(5));
    stepsPerTick = scaled(16 << random.nextInt(5));
    AccessPoints.countPlainAccesses(plainAccesses);
  }

  /** Scales a number of steps to how finely this schedule divides them. */
  int scaled(int steps) {
    return plainAccesses ? 3 * steps : steps;
  }

  Actor actor(Thread thread, String name) {
    return actors.computeIfAbsent(thread, unused -> new Actor(name, thread));
  }

  Actor actor(Thread thread) {
    return actor(thread, "Fray");
  }

  /** Returns a number that is greater than any returned before. */
  long stamp() {
    return ++step;
  }

  void tick() {
    clock.advance(Clock.TICK);
  }

  long nanoTime() {
    return clock.now();
  }

  /** Returns a number that grows with each step, until the schedule has taken too many. */
  long progress() {
    return progress;
  }

  boolean knows(Thread thread) {
    return actors.containsKey(thread);
  }

  /** Returns the lines that follow the first in the report of a failure. */
  String describe(long seed) {
    return "\nRepeat it with -Dfray.seed=" + seed + ". The schedule:\n" + trace;
  }

  @Override
  public ThreadContext scheduleNextOperation(
      List<ThreadContext> enabled, Collection<ThreadContext> all) {
    if (clock == null) {
      clock = new Clock();
    }
    if (++step > MOST_STEPS) {
      throw new AssertionError("livelock: the threads have not finished in " + step + " steps");
    }
    progress = step;
    if (random.nextInt(stepsPerTick) == 0) {
      tick();
    }
    line.removeIf(thread -> !enabled.contains(thread) || awaitsRecheck(thread));
    String why = running == null ? "" : reconsiderRunning();
    for (ThreadContext thread : enabled) {
      if (!line.contains(thread) && !awaitsRecheck(thread)) {
        line.add(random.nextInt(line.size() + 1), thread);
      }
    }
    ThreadContext next = line.isEmpty() ? timeOutOne(all) : firstInLine();
    // A look at the stack is too slow for every step.
    if (next != running || !initializing.isEmpty()) {
      next = preferInitializer(next, enabled);
    }
    if (timedOut(next)) {
      clock.advance(OVERSLEEP);
    }
    if (running != null && next != running) {
      trace.addSwitch(step, actor(running.getThread()), why, actor(next.getThread()));
    }
    running = next;
    lastOperation = next.getPendingOperation();
    Clock.stopAt(clock.now());
    return next;
  }

  /** Returns a thread that is in a class initializer and can go on, or else the chosen one. */
  private ThreadContext preferInitializer(ThreadContext chosen, List<ThreadContext> enabled) {
    if (running != null && running.getThread().equals(Thread.currentThread())) {
      initializing.remove(running);
      if (Initializers.currentThreadIsInOne()) {
        initializing.add(0, running);
      }
    }
    for (ThreadContext thread : initializing) {
      if (enabled.contains(thread)) {
        return thread;
      }
    }
    return chosen;
  }

  /** Notes what the running thread is about to do, perhaps sends it back, and says why. */
  private String reconsiderRunning() {
    Actor actor = actor(running.getThread());
    Operation operation = running.getPendingOperation();
    if (!line.contains(running)) {
      return running.getState() == ThreadState.Completed ? "ends" : "blocks";
    }
    if (operation == lastOperation) { // A yield is the one step that Fray gives no operation.
      actor.firstYield = Math.min(actor.firstYield, step);
      sendBack();
      return "yields";
    }
    if (operation instanceof ParkBlocking) {
      actor.firstPark = Math.min(actor.firstPark, step);
    }
    if (random.nextInt(stepsPerSwitch) == 0) {
      sendBack();
    }
    return "stops";
  }

  private void sendBack() {
    line.remove(running);
    boolean toTheEnd = line.isEmpty() || random.nextBoolean();
    line.add(toTheEnd ? line.size() : 1 + random.nextInt(line.size()), running);
  }

  /** Passes over threads in a pause. One whose pause is over goes to the front. */
  private ThreadContext firstInLine() {
    ThreadContext first = null;
    for (ThreadContext thread : line) {
      long pausedUntil = actor(thread.getThread()).pausedUntil;
      if (pausedUntil == 0 ? first == null : pausedUntil <= step) {
        first = thread;
      }
    }
    ThreadContext next = first == null ? line.get(0) : first;
    Actor actor = actor(next.getThread());
    if (actor.pausedUntil != 0) {
      actor.pausedUntil = 0;
      line.remove(next);
      line.add(0, next);
    }
    return next;
  }

  /** Lets time pass until a time-out ends, when nothing else can happen. */
  private ThreadContext timeOutOne(Collection<ThreadContext> all) {
    for (ThreadContext thread : all) {
      if (thread.getState() == ThreadState.Blocked
          && actor(thread.getThread()).hasTimeOut
          && thread.getPendingOperation() instanceof ParkBlocked park) {
        tick();
        park.unblockThread(thread.getThread().getId(), InterruptionType.TIMEOUT);
        return thread;
      }
    }
    throw new AssertionError("lost wake-up: only a re-check on a timer could go on");
  }

  private boolean awaitsRecheck(ThreadContext thread) {
    return timedOut(thread)
        && !thread.getUnparkSignaled()
        && !thread.getInterruptSignaled()
        && !actor(thread.getThread()).hasTimeOut;
  }

  private boolean timedOut(ThreadContext thread) {
    return thread.getPendingOperation() instanceof ThreadResumeOperation resume
        && !resume.getNoTimeout()
        && !(thread == running && resume == lastOperation);
  }

  @Override
  public Scheduler nextIteration(Randomness randomness) {
    throw new UnsupportedOperationException("a schedule runs once");
  }

  /**
   * Fray returns from a park for no reason when it draws an even number. Each such return can hide
   * a lost wake-up, so this makes them rarer than one in two.
   */
  @SuppressWarnings("serial") // Never serialized.
  private static final class Parks extends Random {
    Parks(long seed) {
      super(seed);
    }

    @Override
    public int nextInt(int bound) {
      return super.nextInt(PARKS_PER_SPURIOUS_RETURN) == 0 ? 0 : 1;
    }
  }
}
