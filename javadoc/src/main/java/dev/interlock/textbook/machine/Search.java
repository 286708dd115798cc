package dev.interlock.textbook.machine;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Runs a program under every schedule that has at most so many preemptions, depth first. Who runs
 * when a thread waits or ends, and which waiter is woken, are tried in every way and cost nothing.
 * The bound is Madanlal Musuvathi and Shaz Qadeer's idea: most faults need very few preemptions.
 */
public final class Search {
  /** A run that went wrong, and the decisions that lead to it. */
  public record Failure(String message, List<Integer> schedule) {
    /** Returns choices that make the same run once more. */
    public Choices again() {
      Iterator<Integer> next = schedule.iterator();
      return (kind, threads) -> next.next();
    }
  }

  /** How many schedules were run, and the one that failed, if any. */
  public record Result(int schedules, Optional<Failure> failure) {}

  private record Fork(int taken, int ways) {}

  private final List<Fork> path = new ArrayList<>();
  private int depth;
  private int preemptionsLeft;

  private Search() {}

  /**
   * Searches until a run fails. No failing schedule has fewer preemptions than the one returned.
   */
  public static Result explore(Consumer<Program> setUp, int preemptions) {
    Result result = new Search().all(setUp, preemptions);
    if (result.failure().isEmpty() || preemptions == 0) {
      return result;
    }
    Result simpler = explore(setUp, preemptions - 1);
    return simpler.failure().isPresent() ? simpler : result;
  }

  /** Makes one run, and returns what went wrong, if anything. */
  public static Optional<String> run(Consumer<Program> setUp, Choices choices) {
    try (Carriers carriers = new Carriers()) {
      return new Scheduler(program(setUp), choices, carriers, null).run();
    }
  }

  /** Makes one run, and returns the lines of its drawing. */
  public static List<String> draw(Consumer<Program> setUp, Choices choices) {
    Program program = program(setUp);
    Drawing drawing = new Drawing(program);
    try (Carriers carriers = new Carriers()) {
      return drawing.lines(new Scheduler(program, choices, carriers, drawing).run());
    }
  }

  private Result all(Consumer<Program> setUp, int preemptions) {
    try (Carriers carriers = new Carriers()) {
      for (int runs = 1; ; runs++) {
        depth = 0;
        preemptionsLeft = preemptions;
        Optional<String> wrong = new Scheduler(program(setUp), this::pick, carriers, null).run();
        if (wrong.isPresent() || !backtrack()) {
          List<Integer> schedule = path.stream().map(Fork::taken).toList();
          return new Result(runs, wrong.map(message -> new Failure(message, schedule)));
        }
      }
    }
  }

  /** Follows the path as far as it goes, and then takes the first way at each fork. */
  private int pick(Choices.Kind kind, List<String> threads) {
    boolean costs = kind == Choices.Kind.PREEMPT;
    int ways = costs && preemptionsLeft == 0 ? 1 : threads.size();
    if (depth == path.size()) {
      path.add(new Fork(0, ways));
    }
    Fork fork = path.get(depth++);
    Program.check(fork.ways() == ways, "the program is not deterministic");
    if (costs && fork.taken() > 0) {
      preemptionsLeft--;
    }
    return fork.taken();
  }

  /** Turns the path into the next way of the last fork that has one. */
  private boolean backtrack() {
    while (!path.isEmpty()) {
      Fork last = path.remove(path.size() - 1);
      if (last.taken() + 1 < last.ways()) {
        path.add(new Fork(last.taken() + 1, last.ways()));
        return true;
      }
    }
    return false;
  }

  private static Program program(Consumer<Program> setUp) {
    Program program = new Program();
    setUp.accept(program);
    return program;
  }
}
