package dev.interlock.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Finds the comparisons, by looking for {@link Compare} on every class that JMH knows. */
final class Catalog {
  private Catalog() {}

  /**
   * Returns every comparison, in order of class and then of declaration.
   *
   * @throws IllegalArgumentException if one names a benchmark or a parameter that does not exist
   */
  static List<Comparison> all() {
    Set<BenchmarkListEntry> benchmarks =
        BenchmarkList.defaultList()
            .getAll(
                OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT),
                List.of());
    List<Comparison> comparisons = new ArrayList<>();
    for (String name :
        benchmarks.stream()
            .map(BenchmarkListEntry::getUserClassQName)
            .distinct()
            .sorted()
            .toList()) {
      Class<?> owner = load(name);
      for (Compare declared : owner.getAnnotationsByType(Compare.class)) {
        Comparison comparison = Comparison.of(owner, declared);
        comparison.contenders().forEach(contender -> check(contender, benchmarks));
        comparisons.add(comparison);
      }
    }
    return comparisons;
  }

  /**
   * Returns the comparisons that match any of the words, or all of them if there is no word.
   *
   * @throws IllegalArgumentException if a word matches none
   */
  static List<Comparison> select(List<Comparison> all, List<String> words) {
    List<String> families = all.stream().map(Comparison::family).toList();
    for (String word : words) {
      if (all.stream().noneMatch(comparison -> comparison.matches(word, families))) {
        throw new IllegalArgumentException("Nothing matches " + word + "; --list shows all");
      }
    }
    return all.stream()
        .filter(
            comparison ->
                words.isEmpty()
                    || words.stream().anyMatch(word -> comparison.matches(word, families)))
        .toList();
  }

  /** JMH ignores an unknown parameter, and runs every value of one that was left open. */
  private static void check(Contender contender, Set<BenchmarkListEntry> benchmarks) {
    Map<String, String[]> params =
        benchmarks.stream()
            .filter(entry -> entry.getUsername().equals(contender.benchmark()))
            .findAny()
            .orElseThrow(
                () -> new IllegalArgumentException("No benchmark " + contender.benchmark()))
            .getParams()
            .orElse(Map.of());
    for (String name : contender.params().keySet()) {
      if (!params.containsKey(name)) {
        throw new IllegalArgumentException(contender.benchmark() + " has no parameter " + name);
      }
    }
    params.forEach(
        (name, values) -> {
          if (values.length != 1 && !contender.params().containsKey(name)) {
            throw new IllegalArgumentException(
                contender.benchmark() + " needs a value for " + name);
          }
        });
  }

  /** Loads a class by its canonical name, which does not tell nesting from packages. */
  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, Catalog.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      int dot = name.lastIndexOf('.');
      if (dot < 0) {
        throw new IllegalStateException("JMH lists a class that is missing", e);
      }
      return load(name.substring(0, dot) + '$' + name.substring(dot + 1));
    }
  }
}
