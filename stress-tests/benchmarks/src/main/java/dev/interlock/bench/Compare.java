package dev.interlock.bench;

import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares one row of the comparison, on the JMH class that holds its contenders.
 *
 * <p>A contender is the name of a {@code @Benchmark} method or a {@code @Group} of that class,
 * followed by any {@code @Param} values of its own: {@code "lock"} or {@code "lock:kind=FAIR"}. The
 * harness sets the mode, the forks and the iterations.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Repeatable(Compare.All.class)
public @interface Compare {
  /** The row's name, by which it can also be selected. Start it with the class under test. */
  String label();

  /** Our contender. */
  String ours();

  /** The peers, of which the best counts. */
  String[] peers();

  /** What is compared. */
  Metric metric() default Metric.THROUGHPUT;

  /** JMH's threads. JMH rounds this up to whole groups. */
  int threads() default 1;

  /** Values of {@code @Param} fields for all contenders, each as {@code "name=value"}. */
  String[] params() default {};

  /** Unrelated threads that compute without a pause beside the benchmark. */
  int busyThreads() default 0;

  /**
   * The {@code @AuxCounters} field or group method that counts the operations, if not every call is
   * one, as when a poll can come back empty.
   */
  String counter() default "";

  /** Holds repeated declarations. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE)
  @interface All {
    /** The declarations. */
    Compare[] value();
  }
}
