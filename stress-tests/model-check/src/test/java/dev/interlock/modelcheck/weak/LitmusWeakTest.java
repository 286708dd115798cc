package dev.interlock.modelcheck.weak;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.modelcheck.weak.probes.Litmus;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checks the model against what Java allows. Each shape has one outcome that no interleaving gives.
 * The table says whether that may occur, and every other outcome must. Where the Javadoc of {@code
 * VarHandle} is silent, the table follows the C++ orderings that it names as its equivalents.
 */
class LitmusWeakTest {
  /** How often a forbidden outcome is looked for, at least. */
  private static final int FEWEST_SEEDS = 400;

  private static final int MOST_SEEDS = 20_000;

  @ParameterizedTest(name = "{0} stores, {1} loads, fences: {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # stores | loads    | fences              | MP    | SB    | CoRR  | WRC   | IRIW  | 2+2W
          plain    | plain    | none                | true  | true  | true  | true  | true  | true
          opaque   | opaque   | none                | true  | true  | false | true  | true  | true
          release  | opaque   | none                | true  | true  | false | true  | true  | true
          opaque   | acquire  | none                | true  | true  | false | true  | true  | true
          release  | acquire  | none                | false | true  | false | false | true  | true
          volatile | acquire  | none                | false | true  | false | false | true  | false
          release  | volatile | none                | false | true  | false | false | false | true
          volatile | volatile | none                | false | false | false | false | false | false
          opaque   | opaque   | storeStore          | true  | true  | false | true  | true  | true
          opaque   | opaque   | loadLoad            | true  | true  | false | true  | true  | true
          opaque   | opaque   | release             | true  | true  | false | true  | true  | true
          opaque   | opaque   | acquire             | true  | true  | false | true  | true  | true
          opaque   | opaque   | loadLoad+storeStore | false | true  | false | true  | true  | true
          opaque   | opaque   | acquire+release     | false | true  | false | false | true  | true
          opaque   | opaque   | full                | false | false | false | false | false | false
          opaque   | acquire  | release             | false | true  | false | false | true  | true
          release  | opaque   | acquire             | false | true  | false | false | true  | true
          plain    | plain    | loadLoad+storeStore | false | true  | false | true  | true  | true
          plain    | plain    | acquire+release     | false | true  | false | false | true  | true
          plain    | plain    | full                | false | false | false | false | false | false
          """)
  void givesEveryAllowedOutcomeAndNoOther(
      String stores,
      String loads,
      String fences,
      boolean messagePassing,
      boolean storeBuffering,
      boolean coherence,
      boolean causality,
      boolean independentReads,
      boolean twoStoresEach)
      throws Exception {
    Object[] row = {stores, loads, fences};
    check("messagePassing", "10", messagePassing, row);
    check("storeBuffering", "00", storeBuffering, row);
    check("coherence", "10", coherence, row);
    check("causality", "110", causality, row);
    check("independentReads", "1010", independentReads, row);
    check("twoStoresEach", "00", twoStoresEach, row);
  }

  private static void check(String shape, String weak, boolean allowed, Object[] row)
      throws Exception {
    Set<String> expected = new TreeSet<>();
    int count = 1 << weak.length();
    for (int bits = 0; bits < count; bits++) {
      expected.add(Integer.toBinaryString(count + bits).substring(1));
    }
    if (!allowed) {
      expected.remove(weak);
    }
    Constructor<?> litmus = RewritingLoader.twinOf(Litmus.class).getConstructors()[0];
    Method method = litmus.getDeclaringClass().getMethod(shape);
    Set<String> seen = new TreeSet<>();
    Scenario scenario =
        new Scenario(shape, () -> seen.add((String) method.invoke(litmus.newInstance(row))));
    int fewest = allowed ? 0 : FEWEST_SEEDS;
    for (int i = 0; i < fewest || (i < MOST_SEEDS && !seen.containsAll(expected)); i++) {
      scenario.check(Scenario.FIRST_SEED + i);
    }
    assertEquals(expected, seen, shape);
  }
}
