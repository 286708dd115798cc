package dev.interlock.modelcheck.weak;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;

/** What a scenario calls to start threads and to make choices. */
public final class Run {
  /** The work of one thread. Whatever it throws fails the scenario. */
  public interface Action {
    void run() throws Throwable;
  }

  private Run() {}

  /** Starts a thread. The caller's past happens-before it. */
  public static Thread fork(Action action) {
    Actor actor = actor();
    return actor.execution.fork(actor, action);
  }

  /** Waits for a thread's end, which happens-before the return. An interrupt does not end this. */
  public static void join(Thread thread) {
    Actor actor = actor();
    actor.execution.join(actor, (Actor) thread);
  }

  /** Runs the first action in this thread and each other in a new one, and waits for them all. */
  public static void together(Action first, Action... others) throws Throwable {
    List<Thread> threads = new ArrayList<>();
    for (Action other : others) {
      threads.add(fork(other));
    }
    pause();
    first.run();
    threads.forEach(Run::join);
  }

  /** Lets any thread have the next turn. It orders nothing. */
  public static void pause() {
    Actor actor = actor();
    actor.execution.maySwitch(actor, 1);
  }

  /**
   * Runs an action in which the others get a turn only if this thread waits, to set up a state that
   * chance would seldom reach. It orders nothing.
   */
  public static void inOneTurn(Action action) throws Throwable {
    Actor actor = actor();
    actor.keepsTurn = true;
    try {
      action.run();
    } finally {
      actor.keepsTurn = false;
    }
  }

  /** Returns one of the options, by the seed. JUnit's own instance, never used, gets the first. */
  @SafeVarargs
  public static <T> T oneOf(T... options) {
    Actor actor = Actor.current();
    return options[actor == null ? 0 : actor.execution.random.nextInt(options.length)];
  }

  private static Actor actor() {
    return requireNonNull(Actor.current(), "not in a scenario");
  }
}
