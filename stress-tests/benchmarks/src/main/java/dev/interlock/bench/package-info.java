/**
 * Compares the library with its peers. The JMH benchmarks live in one subpackage for each family of
 * classes, and declare their comparisons with {@link dev.interlock.bench.Compare}. The subpackage
 * {@code crowd} measures every class against the count of threads.
 */
@NullMarked
package dev.interlock.bench;

import org.jspecify.annotations.NullMarked;
