package dev.interlock.bench.crowd;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One class at one point and load, with the peers that ran beside it: a sample for each round. */
record Cell(List<Sample> ours, List<Sample> jdkDefault, List<Sample> jdkFair) {

  /** Returns our throughput over a peer's, in the round in which that was lowest. */
  double throughputOver(List<Sample> peer) {
    return ratios(peer, Sample::throughput)[0];
  }

  /** Returns our worst wait over a peer's, in the round in which that was highest. */
  double worstWaitOver(List<Sample> peer) {
    return ratios(peer, Sample::worstWait)[ours.size() - 1];
  }

  private double[] ratios(List<Sample> peer, ToDoubleFunction<Sample> figure) {
    return IntStream.range(0, ours.size())
        .mapToDouble(i -> figure.applyAsDouble(ours.get(i)) / figure.applyAsDouble(peer.get(i)))
        .sorted()
        .toArray();
  }
}
