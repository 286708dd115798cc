package dev.interlock.textbook.replay;

import static dev.interlock.textbook.machine.Program.check;
import static dev.interlock.textbook.machine.Program.note;
import static dev.interlock.textbook.machine.Program.work;

import dev.interlock.textbook.SleepLock;
import dev.interlock.textbook.machine.Program;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * The programs that a wrong attempt and its right form both run. Threads are called A, B and so on.
 */
public final class Programs {
  private Programs() {}

  /** Each thread takes a lock so many times, and must be alone inside. It is told its number. */
  public static void exclusion(
      Program program, int threads, int rounds, IntConsumer lock, IntConsumer unlock) {
    List<String> inside = new ArrayList<>();
    threads(
        program,
        threads,
        me -> {
          for (int round = 0; round < rounds; round++) {
            lock.accept(me);
            note("enters");
            inside.add(name(me));
            check(inside.size() == 1, name(me) + " is inside together with " + inside.get(0));
            work();
            inside.clear();
            note("leaves");
            unlock.accept(me);
          }
        });
  }

  /** Each thread passes a barrier so many times, and never before all have come to that round. */
  public static void rounds(Program program, int parties, int rounds, Runnable await) {
    int[] reached = new int[parties];
    threads(
        program,
        parties,
        me -> {
          for (int round = 1; round <= rounds; round++) {
            note("comes to round " + round);
            reached[me] = round;
            await.run();
            for (int other = 0; other < parties; other++) {
              check(
                  reached[other] >= round,
                  name(me)
                      + " has passed round "
                      + round
                      + " before "
                      + name(other)
                      + " came to it");
            }
          }
        });
  }

  /** A producer sends a number to each of two consumers, and no number arrives twice. */
  public static void delivery(Program program, Consumer<Integer> put, Supplier<Integer> take) {
    Set<Integer> sent = new HashSet<>(List.of(1, 2));
    threads(
        program,
        2,
        me -> {
          int letter = take.get();
          note("has taken " + letter);
          check(sent.remove(letter), letter + " arrived twice, or was never sent");
        });
    program.thread("producer", () -> List.of(1, 2).forEach(put));
  }

  /** A waits for a question, and B asks it and waits for the answer, on one condition variable. */
  public static void conversation(
      Program program, SleepLock lock, Runnable await, Runnable signal) {
    Set<String> said = new HashSet<>();
    Consumer<String> say =
        word -> {
          note("gives the " + word);
          said.add(word);
          signal.run();
        };
    Consumer<String> hear =
        word -> {
          while (!said.contains(word)) {
            note("finds no " + word);
            await.run();
          }
        };
    program.thread(
        "A",
        () -> {
          lock.lock();
          hear.accept("question");
          say.accept("answer");
          lock.unlock();
        });
    program.thread(
        "B",
        () -> {
          lock.lock();
          say.accept("question");
          hear.accept("answer");
          lock.unlock();
        });
  }

  /** Adds so many threads, and tells each its number. */
  public static void threads(Program program, int count, IntConsumer body) {
    for (int i = 0; i < count; i++) {
      int me = i;
      program.thread(name(me), () -> body.accept(me));
    }
  }

  static String name(int thread) {
    return Character.toString('A' + thread);
  }
}
