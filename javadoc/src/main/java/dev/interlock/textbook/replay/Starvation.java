package dev.interlock.textbook.replay;

import static dev.interlock.textbook.machine.Program.check;
import static dev.interlock.textbook.machine.Program.note;
import static dev.interlock.textbook.machine.Program.work;

import dev.interlock.textbook.MorrisMutex;
import dev.interlock.textbook.WeakSemaphore;
import dev.interlock.textbook.machine.Choices;
import dev.interlock.textbook.machine.Program;
import dev.interlock.textbook.machine.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A and B take a lock again and again, C wants it once, and the semaphores are against C. */
final class Starvation {
  /**
   * Every thread gets a step in turn, so the scheduler is fair. But C is never woken if another can
   * be.
   */
  static final Choices HOSTILE =
      (kind, threads) ->
          switch (kind) {
            case PREEMPT -> 1;
            case NEXT -> 0;
            case WAITER -> threads.get(0).equals("C") ? 1 : 0;
          };

  private final Runnable lock;
  private final Runnable unlock;
  private final int rounds;
  private final int allowed;
  private boolean served;

  private Starvation(Runnable lock, Runnable unlock, int rounds, int allowed) {
    this.lock = lock;
    this.unlock = unlock;
    this.rounds = rounds;
    this.allowed = allowed;
  }

  /** Returns a program that fails if a thread passes the waiting C more often than is allowed. */
  static Consumer<Program> onWeakSemaphore(int rounds, int allowed) {
    return program -> {
      var semaphore = new WeakSemaphore(1);
      new Starvation(semaphore::acquire, semaphore::release, rounds, allowed).setUp(program);
    };
  }

  /** Returns the same program on Morris's mutex. */
  static Consumer<Program> onMorrisMutex(int rounds, int allowed) {
    return program -> {
      var mutex = new MorrisMutex();
      new Starvation(mutex::lock, mutex::unlock, rounds, allowed).setUp(program);
    };
  }

  private void setUp(Program program) {
    program.trustSpinLocks();
    List<Role> victim = new ArrayList<>();
    Programs.threads(program, 2, me -> crowd(Programs.name(me), victim.get(0)));
    victim.add(program.thread("C", () -> visit(() -> served = true)));
  }

  private void crowd(String name, Role victim) {
    int[] passes = {0};
    for (int round = 0; round < rounds; round++) {
      visit(
          () -> {
            if (victim.hasSlept() && !served) {
              check(++passes[0] <= allowed, name + " has passed C " + passes[0] + " times");
            }
          });
    }
  }

  private void visit(Runnable onEntry) {
    note("asks");
    lock.run();
    note("enters");
    onEntry.run();
    work();
    note("leaves");
    unlock.run();
  }
}
