package dev.interlock.bench;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The measurements of one comparison, one for each contender and round, and what they amount to.
 */
record Outcome(Comparison comparison, Map<Contender, List<Measurement>> measurements) {

  List<Measurement> roundsOf(Contender contender) {
    return requireNonNull(measurements.get(contender));
  }

  double median(Contender contender, ToDoubleFunction<Measurement> figure) {
    return median(roundsOf(contender).stream().mapToDouble(figure));
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Returns the peer with the best median. */
  Optional<Contender> bestPeer() {
    Comparator<Contender> ascending =
        Comparator.comparingDouble(peer -> median(peer, Measurement::value));
    return comparison.peers().stream()
        .max(comparison.metric().moreIsBetter() ? ascending : ascending.reversed());
  }

  /**
   * Returns, for each round, our figure over the best peer's, or ours alone if there is no peer.
   */
  DoubleStream scores() {
    List<Measurement> ours = roundsOf(comparison.ours());
    Optional<List<Measurement>> theirs = bestPeer().map(this::roundsOf);
    return IntStream.range(0, ours.size())
        .mapToDouble(
            round ->
                ours.get(round).value() / theirs.map(peer -> peer.get(round).value()).orElse(1.0));
  }

  double score() {
    return median(scores());
  }

  boolean hasTarget() {
    return !Double.isNaN(comparison.declared().target());
  }

  boolean meetsTarget() {
    return meets(comparison.declared().target());
  }

  boolean meets(double bound) {
    return comparison.metric().isAtLeastAsGood(score(), bound);
  }
}
