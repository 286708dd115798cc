package dev.interlock.modelcheck.weak;

import dev.interlock.modelcheck.Depth;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;

/**
 * Weakens each ordering of the library in turn, and prints the scenario that catches it.
 *
 * <p>It first runs the scenarios as the tests do, and notes which seeds reach which ordering. It
 * tries only some of those again, so whatever it catches fails a test too.
 */
public final class Sweep {
  private static final int DEEP_TRIALS = Depth.times(2_000);
  private static final int BROAD_TRIALS = Depth.times(1_000);

  private static final String USAGE =
      """
      Usage: stress-tests/model-check/sweep [--list] [TEXT...]

      Weakens each access mode and fence of the library by one step, and shows which scenario
      catches that. With a TEXT, such as SeqLock, it tries only those whose name contains it.

      Exit status: 0 if each is caught or has a reason to stay, 1 if one has neither or a list is
      out of date, 2 for a bad argument.
      """;

  /**
   * A seed of a scenario that reached an ordering.
   *
   * @param sites how many of the ordering's sites it reached
   * @param rank how many earlier seeds of that scenario reached any
   */
  private record Trial(Scenario scenario, long seed, int sites, int rank) {}

  private final Map<String, List<Trial>> trials = new HashMap<>();
  private final List<String> faults = new ArrayList<>();

  private Sweep() {}

  public static void main(String[] args) throws InterruptedException {
    List<String> texts = new ArrayList<>(List.of(args));
    boolean list = texts.remove("--list");
    List<Weakening> chosen =
        Weakening.all().stream()
            .filter(each -> texts.isEmpty() || texts.stream().anyMatch(each.name()::contains))
            .toList();
    if (texts.contains("--help")) {
      System.out.print(USAGE);
    } else if (!texts.stream().allMatch(t -> chosen.stream().anyMatch(w -> w.name().contains(t)))) {
      System.err.println("One of " + texts + " names no ordering; try --list or --help");
      System.exit(2);
    } else if (list) {
      chosen.forEach(each -> System.out.println(each.name()));
    } else {
      Sweep sweep = new Sweep();
      sweep.survey(chosen);
      sweep.weaken(chosen);
      sweep.faults.forEach(System.out::println);
      System.exit(sweep.faults.isEmpty() ? 0 : 1);
    }
  }

  private static List<Scenario> scenarios() {
    List<Scenario> scenarios = new ArrayList<>();
    for (Class<?> type : RewritingLoader.scenarios()) {
      if (!Modifier.isAbstract(type.getModifiers())) {
        for (Method test :
            AnnotationSupport.findAnnotatedMethods(
                type, Test.class, HierarchyTraversalMode.TOP_DOWN)) {
          scenarios.add(Scenario.of(type, test.getName()));
        }
      }
    }
    return scenarios;
  }

  /** Runs every scenario on the library as it is. A failure there ends the sweep. */
  private void survey(List<Weakening> weakenings) throws InterruptedException {
    List<Scenario> scenarios = scenarios();
    weakenings.forEach(each -> trials.put(each.name(), new ArrayList<>()));
    for (int done = 0; done < scenarios.size(); done++) {
      if (done % 20 == 0) {
        System.out.printf("Running the scenarios unweakened: %d of %d%n", done, scenarios.size());
      }
      Scenario scenario = scenarios.get(done);
      int[] ranks = new int[weakenings.size()];
      for (int i = 0; i < Scenario.SEEDS; i++) {
        long seed = Scenario.FIRST_SEED + i;
        scenario.check(seed);
        for (int w = 0; w < ranks.length; w++) {
          Weakening weakening = weakenings.get(w);
          int sites = weakening.sitesReached();
          if (sites > 0) {
            trials.get(weakening.name()).add(new Trial(scenario, seed, sites, ranks[w]++));
          }
        }
        weakenings.forEach(Weakening::forgetReach); // Only now, since two may share a site.
      }
    }
    RacyReads.LIBRARY.keySet().stream()
        .filter(place -> !RacyReads.USED.contains(place))
        .forEach(place -> faults.add("RacyReads lists a race that never happened: " + place));
  }

  private void weaken(List<Weakening> weakenings) throws InterruptedException {
    int done = 0;
    int caught = 0;
    int kept = 0;
    for (Weakening weakening : weakenings) {
      String name = weakening.name();
      String catcher = catcherOf(weakening);
      String reason = KeptOrderings.REASONS.get(name);
      String verdict;
      if (catcher != null) {
        caught++;
        verdict = "caught by " + catcher;
        if (reason != null) {
          faults.add("KeptOrderings lists one that a scenario catches: " + name);
        }
      } else if (reason != null) {
        kept++;
        verdict = "stays: " + reason;
      } else {
        verdict = "NOT CAUGHT; " + trials.get(name).size() + " executions reach it";
        faults.add("Add a scenario, or a reason to KeptOrderings: " + name);
      }
      System.out.printf("[%d/%d] %s: %s%n", ++done, weakenings.size(), name, verdict);
    }
    System.out.printf(
        "%d weakenings: %d caught, %d stay for a reason, %d unexplained%n",
        done, caught, kept, done - caught - kept);
  }

  /** Chooses the first seeds of every scenario, and then those that reached most of its sites. */
  private Set<Trial> trialsFor(Weakening weakening) {
    List<Trial> reaching = trials.get(weakening.name());
    Set<Trial> chosen = new LinkedHashSet<>();
    Comparator<Trial> byRank = Comparator.comparingInt(Trial::rank);
    reaching.stream().sorted(byRank).limit(BROAD_TRIALS).forEach(chosen::add);
    reaching.stream()
        .sorted(Comparator.comparingInt(Trial::sites).reversed().thenComparing(byRank))
        .limit(DEEP_TRIALS)
        .forEach(chosen::add);
    return chosen;
  }

  private @Nullable String catcherOf(Weakening weakening) throws InterruptedException {
    weakening.apply();
    try {
      for (Trial trial : trialsFor(weakening)) {
        Failure failure = new Execution(trial.seed()).run(trial.scenario().action());
        if (failure != null) {
          return "%s, seed %d (%s)"
              .formatted(trial.scenario().name(), trial.seed(), failure.headline());
        }
      }
      return null;
    } finally {
      weakening.undo();
    }
  }
}
