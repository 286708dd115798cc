package dev.interlock.stress;

import java.util.List;
import org.openjdk.jcstress.infra.runners.TestList;

/**
 * One jcstress test.
 *
 * @param name its canonical class name
 * @param description the class and the guarantees that it checks, as in "SleepLock: exclusion"
 * @param actors the threads, and so the CPUs, that it needs
 */
record StressTest(String name, String description, int actors) {
  private static final String ROOT = StressTest.class.getPackageName() + ".";

  /** Returns every test that jcstress generated, in order of name. */
  static List<StressTest> all() {
    if (TestList.class.getResource(TestList.LIST) == null) {
      return List.of();
    }
    return TestList.tests().stream()
        .sorted()
        .map(TestList::getInfo)
        .map(
            info -> new StressTest(info.name(), String.valueOf(info.description()), info.threads()))
        .toList();
  }

  /**
   * Returns the tests that match any of the words, or all of them if there is no word.
   *
   * @throws IllegalArgumentException if there is no test, or a word matches none
   */
  static List<StressTest> select(List<StressTest> tests, List<String> words) {
    if (tests.isEmpty()) {
      throw new IllegalArgumentException("There are no tests: jcstress generated none");
    }
    for (String word : words) {
      if (tests.stream().noneMatch(test -> test.matches(word))) {
        throw new IllegalArgumentException("No test matches " + word + "; --list shows them all");
      }
    }
    return tests.stream()
        .filter(test -> words.isEmpty() || words.stream().anyMatch(test::matches))
        .toList();
  }

  /** Returns the name from the family on. */
  String shortName() {
    return name.startsWith(ROOT) ? name.substring(ROOT.length()) : name;
  }

  /** A word matches as the class under test, or as whole parts of the test's name. */
  private boolean matches(String word) {
    return description.startsWith(word + ":") || ("." + name + ".").contains("." + word + ".");
  }
}
