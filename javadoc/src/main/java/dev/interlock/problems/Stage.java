package dev.interlock.problems;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;

/** Runs the characters of a problem as threads, and prints who does what. */
final class Stage {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final PrintStream out;
  private final List<Thread> actors = new ArrayList<>();
  private final List<Thread> staff = new ArrayList<>();
  private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
  private volatile boolean over;

  /** What a character does, given its name. */
  interface Part {
    void play(String name) throws Exception;
  }

  Stage(PrintStream out) {
    this.out = out;
  }

  /** Starts a character, who plays the part once. */
  void actor(String name, Part part) {
    actors.add(start(name, part));
  }

  /** Starts numbered characters, who come at slightly different times. */
  void actors(String kind, int count, Part part) {
    for (int i = 1; i <= count; i++) {
      actor(
          kind + " " + i,
          name -> {
            Thread.sleep(ThreadLocalRandom.current().nextInt(30));
            part.play(name);
          });
    }
  }

  /** Starts a character who plays the part again and again, until the actors have finished. */
  void staff(String name, Part part) {
    staff.add(
        start(
            name,
            unused -> {
              try {
                while (!over) {
                  part.play(name);
                }
              } catch (InterruptedException sentHome) {
                // The actors have finished, so there is nothing more to wait for.
              }
            }));
  }

  /** Returns an action that does as {@link #say} does. */
  Action does(String what) {
    return () -> say(what);
  }

  /** Returns an action that says when it starts and ends, to show what overlaps. */
  Action spends(String doing) {
    return () -> {
      say("starts " + doing);
      Thread.sleep(10);
      print("stops " + doing);
    };
  }

  /** Prints what the current character does, and takes a moment over it. */
  void say(String what) throws InterruptedException {
    print(what);
    Thread.sleep(1);
  }

  /** Waits for the actors, sends the staff home, and throws if anybody failed or is stuck. */
  void end() throws InterruptedException {
    join(actors);
    over = true;
    staff.forEach(Thread::interrupt);
    join(staff);
  }

  private void print(String what) {
    out.println(String.format("%-14s %s", Thread.currentThread().getName(), what));
  }

  private Thread start(String name, Part part) {
    Thread thread =
        new Thread(
            () -> {
              try {
                part.play(name);
              } catch (Exception | Error failure) {
                failures.add(failure);
              }
            },
            name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private void join(List<Thread> threads) throws InterruptedException {
    for (Thread thread : threads) {
      thread.join(PATIENCE.toMillis());
      if (!failures.isEmpty()) {
        throw new IllegalStateException("A character failed", failures.peek());
      }
      if (thread.isAlive()) {
        throw new IllegalStateException(thread.getName() + " is stuck after " + PATIENCE);
      }
    }
  }
}
