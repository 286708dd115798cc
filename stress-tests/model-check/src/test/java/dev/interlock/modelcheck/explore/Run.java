package dev.interlock.modelcheck.explore;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** One run of a scenario: its threads and its random choices, which the seed repeats. */
public final class Run {
  private static final int LONGEST_PAUSE_LOG = 8;

  private final Schedule schedule;
  private final SplittableRandom random;
  private final List<Actor> actors = new ArrayList<>();

  Run(Schedule schedule, SplittableRandom random) {
    this.schedule = schedule;
    this.random = random;
  }

  /** Starts a thread. The run fails unless it finishes. */
  public Actor start(String name, Action body) {
    Actor actor = launch(name, body);
    actors.add(actor);
    return actor;
  }

  Actor launch(String name, Action body) {
    Thread thread =
        new Thread(
            () -> {
              try {
                body.run();
              } catch (RuntimeException e) {
                throw e; // Fray ends the threads of a failed run with these.
              } catch (Exception e) {
                throw new AssertionError(name + " threw " + e, e);
              }
              me().finish();
            },
            name);
    Actor actor = schedule.actor(thread, name);
    thread.start();
    return actor;
  }

  /** Starts a thread, and returns once it has queued or finished. */
  public Actor queue(String name, Action body) {
    Actor actor = start(name, body);
    until(actor::isQueuedOrDone);
    return actor;
  }

  /** Waits for one thread to finish. */
  public void join(Actor actor) throws InterruptedException {
    actor.thread.join();
  }

  /** Waits for all the threads that the scenario started. */
  public void joinAll() throws InterruptedException {
    for (int i = 0; i < actors.size(); i++) {
      join(actors.get(i));
    }
  }

  /** Returns the current thread. */
  public Actor me() {
    return schedule.actor(Thread.currentThread());
  }

  /** Lets the other threads run for a random number of steps, or until none of them can. */
  public void pause() {
    int steps = random.nextInt(schedule.scaled(2 << random.nextInt(LONGEST_PAUSE_LOG)));
    me().pausedUntil = schedule.stamp() + steps;
    AccessPoints.point();
  }

  /** Lets the other threads run until a condition holds. The run fails if it never does. */
  public void until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      pause();
    }
  }

  /** Lets a second pass at once. */
  public void passTime() {
    schedule.tick();
  }

  /** Interrupts a thread at a random step. */
  public void interruptSoon(Actor actor) {
    pause();
    note("interrupts " + actor);
    actor.interrupt();
  }

  /** In every other run, interrupts one of the threads at a random step. */
  public void maybeInterruptOne() {
    if (coin()) {
      interruptSoon(pick(actors));
    }
  }

  /** Waits in a random form. */
  public Attempt attempt(Wait wait) throws Exception {
    return attempt(pick(List.of(Form.values())), wait);
  }

  /** Waits in the given form, and checks that it gives up only for a reason. */
  public Attempt attempt(Form form, Wait wait) throws Exception {
    Actor me = me();
    note("calls the " + form + " form");
    me.firstPark = Attempt.NEVER;
    me.firstYield = Attempt.NEVER;
    long began = schedule.stamp();
    boolean succeeded = true;
    try {
      switch (form) {
        case UNINTERRUPTIBLE -> wait.uninterruptibly().run();
        case INTERRUPTIBLE -> wait.interruptibly().run();
        case TIMED -> succeeded = withTimeOut(wait.timed());
        case TRY -> succeeded = wait.immediately().call();
      }
    } catch (InterruptedException e) {
      me.noteInterrupted();
      succeeded = false;
    }
    note(succeeded ? "succeeds" : "gives up");
    return new Attempt(me, form, began, me.firstPark, me.firstYield, schedule.stamp(), succeeded);
  }

  /** Waits in a random form, and if that gives up, again in one that does not. */
  public void insist(Wait wait) throws Exception {
    if (!attempt(wait).succeeded()) {
      attempt(Form.UNINTERRUPTIBLE, wait);
    }
  }

  private boolean withTimeOut(Wait.Timed timed) throws Exception {
    Duration timeout = Clock.TICK.multipliedBy(between(1, 2));
    long start = schedule.nanoTime();
    me().hasTimeOut = true;
    try {
      boolean succeeded = timed.call(timeout);
      assertTrue(succeeded || schedule.nanoTime() - start >= timeout.toNanos(), "gave up early");
      return succeeded;
    } finally {
      me().hasTimeOut = false;
    }
  }

  /** Adds a line about the current thread to the trace. */
  public void note(String event) {
    Actor me = me();
    schedule.trace.add(schedule.stamp(), () -> me + " " + event);
  }

  /** Chooses a way to wait that ends in a park: mostly the one that does nothing else. */
  public Waiting waiting() {
    return random.nextInt(5) == 0 ? Waiting.ADAPTIVE : Waiting.PARK;
  }

  /** Chooses among all ways to wait. */
  public Waiting anyWaiting() {
    return random.nextInt(10) == 0 ? Waiting.SPIN : waiting();
  }

  /** Chooses a form that can be made to give up while it is queued. */
  public Form impatientForm() {
    return coin() ? Form.INTERRUPTIBLE : Form.TIMED;
  }

  public boolean coin() {
    return random.nextBoolean();
  }

  /** Chooses a number in a range that includes both ends. */
  public int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  public <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
