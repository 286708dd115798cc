package dev.interlock.internal.checked;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Finds a cycle of waits while the threads run on.
 *
 * <p>The search reads each thread at a different moment, so what it finds is only a suspicion. The
 * proof reads every step again, and then sees that every wait is still booked. A wait is booked
 * only once, so each thread was waiting, with its holdings unchanged, all through the second
 * reading. None of them can then be the first to go on.
 *
 * <p>No cycle is missed: each thread books its wait before it searches, with volatile accesses, so
 * the last one to do so sees all the others. If it leaves the cycle to a thread that has searched
 * too early, the next timer finds it.
 */
final class Cycle {
  /** Lets only one thread of a cycle claim it. */
  private static final Object VERDICT = new Object();

  private Cycle() {}

  /** One wait is held up by another: by that thread's holding, or if none, by its place in line. */
  private record Step(Wait from, Wait to, @Nullable Holding holding) {}

  /**
   * Returns the description of a cycle through the current thread's wait, having struck that wait
   * out. Returns null if there is none, or if another thread is to be told of it.
   */
  static @Nullable String claim(Wait own) {
    while (own.isStuck()) { // A suspicion that proves false may have hidden a true one.
      List<Step> steps = search(own);
      if (steps.isEmpty() || (!own.canBreakCycle() && anyCanBreak(steps))) {
        return null;
      }
      String description = claimIfProven(own, steps);
      if (description != null) {
        return description;
      }
    }
    return null;
  }

  private static @Nullable String claimIfProven(Wait own, List<Step> steps) {
    List<List<Holding>> holdings = new ArrayList<>();
    List<StackTraceElement[]> stacks = new ArrayList<>();
    for (Step step : steps) {
      if (!stillHolds(step)) {
        return null;
      }
      holdings.add(step.from.holder.holdings());
      stacks.add(stackOf(step.from.holder.thread));
    }
    synchronized (VERDICT) {
      for (Step step : steps) {
        if (!step.from.isStuck()) {
          return null;
        }
      }
      own.holder.waiting = null;
    }
    StringBuilder text = new StringBuilder("Deadlock: each of these threads waits for the next.\n");
    for (int i = 0; i < steps.size(); i++) {
      describe(steps.get(i), holdings.get(i), stacks.get(i), text);
    }
    return text.toString();
  }

  private static StackTraceElement[] stackOf(Thread thread) {
    try {
      return thread.getStackTrace();
    } catch (SecurityException denied) {
      return new StackTraceElement[0];
    }
  }

  /** Returns a shortest cycle that begins at a wait and is not left to another, or no steps. */
  private static List<Step> search(Wait own) {
    Map<Wait, Step> reachedBy = new HashMap<>();
    Queue<Wait> frontier = new ArrayDeque<>(List.of(own));
    while (!frontier.isEmpty() && !reachedBy.containsKey(own)) {
      for (Step step : stepsFrom(frontier.remove())) {
        if (!own.leavesCyclesTo(step.to) && reachedBy.putIfAbsent(step.to, step) == null) {
          frontier.add(step.to);
        }
      }
    }
    List<Step> steps = new ArrayList<>();
    for (Step step = reachedBy.get(own);
        step != null;
        step = step.from == own ? null : reachedBy.get(step.from)) {
      steps.add(step);
    }
    Collections.reverse(steps);
    return steps;
  }

  private static List<Step> stepsFrom(Wait wait) {
    List<Step> steps = new ArrayList<>();
    for (Resource resource : wait.resources) {
      for (Holding holding : resource.inTheWayOf(wait.access)) {
        Wait next = holding.holder.waiting;
        if (next != null && next != wait && next.isStuck()) {
          steps.add(new Step(wait, next, holding));
        }
      }
    }
    for (Wait next : wait.ahead()) {
      if (next.isStuck()) {
        steps.add(new Step(wait, next, null));
      }
    }
    return steps;
  }

  private static boolean stillHolds(Step step) {
    return step.holding == null ? step.from.ahead().contains(step.to) : step.holding.inForce;
  }

  private static boolean anyCanBreak(List<Step> steps) {
    for (Step step : steps) {
      if (step.from.canBreakCycle()) {
        return true;
      }
    }
    return false;
  }

  private static void describe(
      Step step, List<Holding> holdings, StackTraceElement[] stack, StringBuilder text) {
    Wait wait = step.from;
    text.append('\n').append(Text.of(wait.holder.thread));
    if (holdings.isEmpty()) {
      text.append("\n  holds nothing");
    }
    for (Holding holding : holdings) {
      text.append("\n  holds ").append(holding.describe()).append(", taken");
      text.append(holding.site());
    }
    text.append(wait.escape == Wait.Escape.NONE ? "\n  must take back " : "\n  waits for ");
    if (step.holding == null) {
      StringJoiner wanted = new StringJoiner(" and ");
      for (Resource resource : wait.resources) {
        wanted.add(wait.access.prefix + resource.label());
      }
      text.append(wanted).append(", queued behind ");
    } else {
      text.append(wait.access.prefix).append(step.holding.resource.label());
      text.append(step.holding.access.isShared() ? ", read by " : ", held by ");
    }
    text.append(Text.of(step.to.holder.thread)).append(Text.stack(stack)).append('\n');
  }
}
