/**
 * Runs every synchronizer for a long time under disturbance.
 *
 * <p>{@code Main} forks a JVM for each number of CPUs. There a {@code Soak} shares the time among
 * the {@code Subject}s of the {@code Catalog}. Each turn is a {@code Slice}, in which new {@code
 * Worker}s take steps of the subject's {@code Workload}, in short {@code Round}s.
 */
@NullMarked
package dev.interlock.soak;

import org.jspecify.annotations.NullMarked;
