package dev.interlock.site;

import java.util.Set;

/**
 * What one test says that it checks: each of some guarantees, of each of some classes.
 *
 * @param tool the kind of test
 * @param test the test's name
 * @param types the simple names of the classes; none for a test of the JDK's, or of many at once
 * @param ids the ids of the guarantees
 * @param optional whether the test may skip itself, as a contract suite's do for a class that lacks
 *     their guarantee; such a test proves nothing by being there
 */
record Claim(Tool tool, String test, Set<String> types, Set<String> ids, boolean optional) {
  /** The kinds of test, with where their sources are. */
  enum Tool {
    JUNIT("JUnit", "library/src/test/java"),
    JCSTRESS("jcstress", "stress-tests/jcstress/src/main/java"),
    MODEL_CHECK("Model checks", "stress-tests/model-check/src/test/java");

    final String title;
    final String directory;

    Tool(String title, String directory) {
      this.title = title;
      this.directory = directory;
    }
  }

  boolean covers(Guarantee guarantee) {
    return !optional && types.contains(guarantee.type()) && ids.contains(guarantee.id());
  }
}
