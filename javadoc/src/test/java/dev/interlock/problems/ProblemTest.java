package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/**
 * Threads for the tests of the problems. A crowd runs freely, and its actions check the rule. An
 * {@link Actor} is moved one step at a time, to stage an order. Every test ends by checking that
 * all its threads finish.
 */
abstract class ProblemTest {
  static final Action NOTHING = () -> {};
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  /** What the actions made by {@link #note} have done, in order. */
  final List<String> log = Collections.synchronizedList(new ArrayList<>());

  private final List<Thread> players = new CopyOnWriteArrayList<>();
  private final List<Thread> staff = new CopyOnWriteArrayList<>();
  private final List<Actor> actors = new CopyOnWriteArrayList<>();
  private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
  private volatile boolean over;

  interface Job {
    void run(String name) throws Exception;
  }

  /** A call of a solution, with an action that lasts until the test ends it. */
  interface Script {
    void run(Action stay) throws Exception;
  }

  /** One thread that the test directs. */
  final class Actor {
    private final CountDownLatch cue = new CountDownLatch(1);
    private final Thread thread;
    private volatile boolean entered;
    private volatile boolean movedOn;

    private Actor(String name, Script script) {
      thread = thread(name, unused -> script.run(this::stay));
    }

    private void stay() throws InterruptedException {
      entered = true;
      cue.await();
      movedOn = true;
    }

    /** Waits until the solution has let this actor begin its action. */
    void getsIn() {
      until(thread.getName() + " gets in", () -> entered);
    }

    void stillWaits() {
      settle();
      assertFalse(entered, thread.getName() + " got in");
      assertTrue(thread.isAlive(), thread.getName() + " has finished");
    }

    /** Ends the action, and waits until the actor has finished or waits for something else. */
    void movesOn() {
      getsIn();
      cue.countDown();
      until(thread.getName() + " moves on", () -> movedOn);
      comesToRest();
    }

    void comesToRest() {
      until(thread.getName() + " waits or finishes", () -> atRest(thread));
    }

    void finishes() {
      until(thread.getName() + " finishes", () -> !thread.isAlive());
    }

    void leaves() {
      movesOn();
      finishes();
    }
  }

  /** Starts an actor, and returns when it waits or has finished. */
  Actor arrives(String name, Script script) {
    Actor actor = new Actor(name, script);
    actors.add(actor);
    players.add(actor.thread);
    actor.thread.start();
    actor.comesToRest();
    return actor;
  }

  /** Starts an actor that must get in. */
  Actor enters(String name, Script script) {
    Actor actor = arrives(name, script);
    actor.getsIn();
    return actor;
  }

  /** Starts an actor that must be kept waiting. */
  Actor waits(String name, Script script) {
    Actor actor = arrives(name, script);
    actor.stillWaits();
    return actor;
  }

  List<Actor> enter(int count, String kind, Script script) {
    return IntStream.range(0, count).mapToObj(i -> enters(kind + " " + i, script)).toList();
  }

  /** Starts threads that share so many runs of a job, each under a name of its own. */
  void crowd(String kind, int threads, int runs, Job job) {
    AtomicInteger next = new AtomicInteger();
    for (int i = 0; i < threads; i++) {
      Thread thread =
          thread(
              kind,
              unused -> {
                for (int run = next.getAndIncrement(); run < runs; run = next.getAndIncrement()) {
                  job.run(kind + " " + run);
                }
              });
      players.add(thread);
      thread.start();
    }
  }

  /** Starts a thread that repeats a job until all the others have finished. */
  void staff(String name, Job job) {
    Thread thread =
        thread(
            name,
            unused -> {
              try {
                while (!over) {
                  job.run(name);
                }
              } catch (InterruptedException e) {
                assertTrue(over, "interrupted early");
              }
            });
    staff.add(thread);
    thread.start();
  }

  Action note(String event) {
    return () -> log.add(event);
  }

  /** Waits until the log is as long as expected and nothing moves, and then compares it. */
  void expectLog(String... events) {
    until("the log is " + List.of(events), () -> log.size() >= events.length);
    settle();
    assertEquals(List.of(events), List.copyOf(log));
  }

  /** Lets every actor go, and checks that every thread finishes and that none has failed. */
  @AfterEach
  void finish() {
    actors.forEach(actor -> actor.cue.countDown());
    try {
      until("every thread finishes", () -> players.stream().noneMatch(Thread::isAlive));
    } finally {
      over = true;
      players.forEach(Thread::interrupt);
      staff.forEach(Thread::interrupt);
    }
    until("the staff finish", () -> staff.stream().noneMatch(Thread::isAlive));
  }

  /** Waits for a state, and fails as soon as any thread has. */
  void until(String what, BooleanSupplier reached) {
    long start = System.nanoTime();
    while (true) {
      boolean done = reached.getAsBoolean();
      Throwable failure = failures.peek();
      if (failure != null) {
        throw new AssertionError(failure.toString(), failure);
      }
      if (done) {
        return;
      }
      assertTrue(
          System.nanoTime() - start < PATIENCE.toNanos(), () -> "never: " + what + "; log " + log);
      linger();
    }
  }

  /**
   * Comes before a check that something has not happened. A thread that has been woken looks parked
   * until it runs, so this looks several times. Too few looks could hide a fault, never invent one.
   */
  void settle() {
    for (int look = 0; look < 10; look++) {
      linger();
      until(
          "all are at rest",
          () -> Stream.concat(players.stream(), staff.stream()).allMatch(ProblemTest::atRest));
    }
  }

  /** Takes a moment, in which other threads can break a rule if the solution lets them. */
  static void linger() {
    LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(1, 100_000));
  }

  private static boolean atRest(Thread thread) {
    Thread.State state = thread.getState();
    return state == Thread.State.WAITING || state == Thread.State.TERMINATED;
  }

  private Thread thread(String name, Job job) {
    Thread thread =
        new Thread(
            () -> {
              try {
                job.run(name);
              } catch (Exception | Error failure) {
                failures.add(failure);
              }
            },
            name);
    thread.setDaemon(true);
    return thread;
  }
}
