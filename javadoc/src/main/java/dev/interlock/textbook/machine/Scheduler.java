package dev.interlock.textbook.machine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a program. Its threads pass a single turn among them, and only before a step: an
 * access to a shared variable, a suspend or a resume. The turn also guards all the state here.
 */
final class Scheduler {
  private static final int MOST_STEPS = 100_000;
  private static final ThreadLocal<Scheduler> ACTIVE = new ThreadLocal<>();

  private final Program program;
  private final Choices choices;
  private final Carriers carriers;
  private final @Nullable Drawing drawing;
  private final Semaphore over = new Semaphore(0);
  private Role current;
  private int steps;
  private @Nullable String failure;

  Scheduler(Program program, Choices choices, Carriers carriers, @Nullable Drawing drawing) {
    this.program = program;
    this.choices = choices;
    this.carriers = carriers;
    this.drawing = drawing;
    current = program.roles.get(0);
  }

  /** Returns the scheduler of this thread, if it has one. */
  static Optional<Scheduler> active() {
    return Optional.ofNullable(ACTIVE.get());
  }

  /**
   * Returns what went wrong, if anything. After a failure the carriers are fit only to be closed.
   */
  Optional<String> run() {
    passTurn(Choices.Kind.NEXT);
    await(over);
    return Optional.ofNullable(failure);
  }

  void beforeRead(Shared<?> variable) {
    step();
    current.reads.add(variable);
  }

  void beforeWrite(Shared<?> variable, Object next) {
    step();
    if (changes(variable, next) && current.heldSpinLock == variable) {
      current.heldSpinLock = null;
    }
  }

  void beforeExchange(Shared<?> variable, Object next) {
    beforeRead(variable);
    if (changes(variable, next)) {
      current.heldSpinLock = variable;
    }
  }

  /** Another time round the loop is pointless until something that it read has changed. */
  void spin() {
    Role me = current;
    if (!me.sawOldValue) {
      note("spins");
    }
    waitUntil(() -> me.sawOldValue);
    me.sawOldValue = false;
    me.reads.clear();
  }

  void suspend() {
    Role me = current;
    if (!program.trustsSpinLocks) {
      step();
    }
    if (!me.resumed) {
      note("sleeps");
      me.slept = true;
      waitUntil(() -> me.resumed);
      note("wakes");
    }
    me.resumed = false;
  }

  void resume(List<Thread> threads) {
    step();
    List<Role> sleepers = threads.stream().map(this::roleOf).toList();
    sleepers.forEach(sleeper -> sleeper.resumed = true);
    note("resumes " + (sleepers.isEmpty() ? "nobody" : String.join(" and ", names(sleepers))));
  }

  Thread anyOf(List<Thread> threads) {
    return threads.get(pick(Choices.Kind.WAITER, threads.stream().map(this::roleOf).toList()));
  }

  void step() {
    Role me = current;
    Program.check(++steps <= MOST_STEPS, "the run does not end");
    // To preempt a thread before its first step is the same as not to have picked it.
    if (!me.justScheduled && !(program.trustsSpinLocks && me.heldSpinLock != null)) {
      passTurn(Choices.Kind.PREEMPT);
      await(me.turn);
    }
    me.justScheduled = false;
    if (drawing != null) {
      drawing.step(me);
    }
  }

  void waitUntil(BooleanSupplier condition) {
    Role me = current;
    if (!condition.getAsBoolean()) {
      me.canRun = condition;
      passTurn(Choices.Kind.NEXT);
      await(me.turn);
      me.canRun = () -> true;
      me.justScheduled = true;
    }
  }

  void note(String text) {
    if (drawing != null) {
      drawing.add(current, "(" + text + ")");
    }
  }

  /** Returns whether a store changes its variable, and if so lets those go on who spin on it. */
  private boolean changes(Shared<?> variable, Object next) {
    if (variable.peek().equals(next)) {
      return false;
    }
    for (Role role : program.roles) {
      role.sawOldValue |= role.reads.contains(variable);
    }
    return true;
  }

  /** Gives the turn to a thread that can run, which may be this one, or else ends the run. */
  private void passTurn(Choices.Kind kind) {
    List<Role> ready = new ArrayList<>(program.roles);
    Collections.rotate(ready, -ready.indexOf(current));
    ready.removeIf(role -> role.finished || !role.canRun.getAsBoolean());
    if (ready.isEmpty()) {
      List<String> stuck = names(program.roles.stream().filter(role -> !role.finished).toList());
      end(stuck.isEmpty() ? null : "nobody is left to wake " + String.join(" or ", stuck));
      return;
    }
    Role next = ready.get(pick(kind, ready));
    if (kind == Choices.Kind.PREEMPT && next != current && program.subject != null) {
      note("is preempted"); // Only worth a row among source lines.
    }
    current = next;
    if (next.thread == null) {
      carriers.start(program.roles.indexOf(next), () -> play(next));
    } else {
      next.turn.release();
    }
  }

  private void play(Role role) {
    ACTIVE.set(this);
    role.thread = Thread.currentThread();
    try {
      role.body.run();
      role.finished = true;
      passTurn(Choices.Kind.NEXT);
    } catch (RuntimeException | Error thrown) {
      if (!Thread.currentThread().isInterrupted()) { // Otherwise the run is over already.
        end(Objects.requireNonNullElse(thrown.getMessage(), thrown.toString()));
      }
    }
  }

  private void end(@Nullable String why) {
    failure = why;
    over.release();
  }

  private int pick(Choices.Kind kind, List<Role> roles) {
    return roles.size() == 1 ? 0 : choices.pick(kind, names(roles));
  }

  private Role roleOf(Thread thread) {
    return program.roles.stream().filter(role -> role.thread == thread).findAny().orElseThrow();
  }

  private static List<String> names(List<Role> roles) {
    return roles.stream().map(role -> role.name).toList();
  }

  private static void await(Semaphore turn) {
    try {
      turn.acquire();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the run was abandoned", e);
    }
  }
}
