package dev.interlock.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@Compare(
    label = "Fast, 2 threads",
    ours = "a:size=1",
    peers = {"b", "c"},
    params = "kind=X")
@Compare(
    label = "Thrifty",
    ours = "a",
    peers = {"b", "c"},
    metric = Metric.CPU)
class ComparisonTest {
  private static final List<Comparison> DECLARED =
      Stream.of(ComparisonTest.class.getAnnotationsByType(Compare.class))
          .map(declared -> Comparison.of(ComparisonTest.class, declared))
          .toList();
  private static final Comparison FAST = DECLARED.get(0);
  private static final Comparison THRIFTY = DECLARED.get(1);

  private static List<Measurement> rounds(double... values) {
    return DoubleStream.of(values).mapToObj(value -> new Measurement(value, 10, 0)).toList();
  }

  private static Outcome outcome(Comparison comparison, List<List<Measurement>> rounds) {
    Map<Contender, List<Measurement>> measurements = new HashMap<>();
    for (int i = 0; i < rounds.size(); i++) {
      measurements.put(comparison.contenders().get(i), rounds.get(i));
    }
    return new Outcome(comparison, measurements, "a \"test\", twice");
  }

  @Test
  void everyDeclarationResolvesAndHasItsOwnLabel() {
    List<String> labels = Catalog.all().stream().map(Comparison::label).toList();
    assertFalse(labels.isEmpty());
    assertEquals(labels.stream().distinct().toList(), labels);
  }

  @Test
  void aContenderAddsItsParametersToTheSharedOnes() {
    assertEquals(Map.of("kind", "X", "size", "1"), FAST.ours().params());
  }

  @Test
  void selectsByFamilyOrLabel() {
    assertEquals(DECLARED, Catalog.select(DECLARED, List.of("bench")));
    assertEquals(List.of(THRIFTY), Catalog.select(DECLARED, List.of("thrift")));
    assertThrows(IllegalArgumentException.class, () -> Catalog.select(DECLARED, List.of("none")));
  }

  @Test
  void throughputIsTheMedianRatioToTheFastestPeerOfTheSameRound() {
    Outcome outcome = outcome(FAST, List.of(rounds(6, 8, 30), rounds(1, 1, 1), rounds(2, 8, 12)));
    Report report = new Report(List.of(outcome));
    assertEquals(
        "| Fast, 2 threads | 8 ops/us | b 1, c 8 | 2.5 (1 to 3) | 10 / 10 | 0 / 0 |",
        report.markdown().lines().toList().get(4));
    assertEquals(Set.of("throughput.svg"), report.charts().keySet());
    assertTrue(report.charts().get("throughput.svg").contains(">2.5</text>"));
  }

  @Test
  void aCostIsHeldToTheCheapestPeer() {
    Outcome outcome = outcome(THRIFTY, List.of(rounds(3), rounds(2), rounds(9)));
    assertEquals(1.5, outcome.score());
  }

  @Test
  void aLaterRunReplacesOnlyTheCasesThatItMeasured() {
    Outcome kept = outcome(THRIFTY, List.of(rounds(3, 4), rounds(2, 2), rounds(9, 8)));
    Outcome later = outcome(FAST, List.of(rounds(7), rounds(5), rounds(6)));
    Results first = new Results(DECLARED, List.of());
    first.put(kept);
    first.put(outcome(FAST, List.of(rounds(1, 1), rounds(2, 2), rounds(3, 3))));
    Results second = new Results(DECLARED, first.csv());
    second.put(later);
    assertEquals(List.of(later, kept), new Results(DECLARED, second.csv()).outcomes());
  }
}
