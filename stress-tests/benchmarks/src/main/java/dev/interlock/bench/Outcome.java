package dev.interlock.bench;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The measurements of one comparison, one for each contender and round, and what they amount to.
 *
 * @param comparison what was compared
 * @param measurements the rounds of each contender
 * @param setup on what, and how, they were measured
 */
record Outcome(
    Comparison comparison, Map<Contender, List<Measurement>> measurements, String setup) {

  List<Measurement> roundsOf(Contender contender) {
    return requireNonNull(measurements.get(contender));
  }

  double median(Contender contender, ToDoubleFunction<Measurement> figure) {
    return Figures.median(roundsOf(contender).stream().mapToDouble(figure));
  }

  /** Returns the peer with the best median. */
  Contender bestPeer() {
    Comparator<Contender> ascending =
        Comparator.comparingDouble(peer -> median(peer, Measurement::value));
    return comparison.peers().stream()
        .max(comparison.metric().moreIsBetter() ? ascending : ascending.reversed())
        .orElseThrow();
  }

  /** Returns, for each round, our figure over the best peer's. */
  DoubleStream scores() {
    List<Measurement> ours = roundsOf(comparison.ours());
    List<Measurement> theirs = roundsOf(bestPeer());
    return IntStream.range(0, ours.size())
        .mapToDouble(round -> ours.get(round).value() / theirs.get(round).value());
  }

  double score() {
    return Figures.median(scores());
  }
}
