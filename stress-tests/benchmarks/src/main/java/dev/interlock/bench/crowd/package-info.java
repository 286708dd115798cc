/**
 * Measures throughput and the worst wait of each class against the count of threads, beside the
 * JDK's default and fair classes.
 *
 * <p>A {@code Selection} says what to run. For each {@code Group}, one JMH fork runs {@code
 * CrowdBenchmark}, in which a {@code Crowd} of threads plays one {@code Window} after another, each
 * on a fresh {@code Turn} of one {@code Entrant}. Every window adds a {@code Sample} to the {@code
 * Ledger}, from which {@code CrowdReport} is drawn.
 */
@NullMarked
package dev.interlock.bench.crowd;

import org.jspecify.annotations.NullMarked;
