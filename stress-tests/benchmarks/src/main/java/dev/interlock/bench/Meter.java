package dev.interlock.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.TimeValue;

/** Measures one contender, through JMH, in a JVM of its own. */
record Meter(Pace pace, Forks forks) {
  /** A growing heap would charge whoever allocates for the first touch of each page. */
  private static final List<String> SETTLED_HEAP =
      List.of("-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch");

  Measurement measure(Comparison comparison, Contender contender) throws RunnerException {
    RunResult run = new Runner(options(comparison, contender)).runSingle();
    String counter = comparison.declared().counter();
    double calls = run.getPrimaryResult().getScore();
    double operations = counter.isEmpty() ? calls : secondary(run, counter);
    double cpuNanos = secondary(run, LoadProfiler.RESULT) * calls / operations;
    double bytes = secondary(run, "gc.alloc.rate.norm") * calls / operations;
    double value =
        switch (comparison.metric()) {
          case THROUGHPUT -> operations;
          case CPU -> cpuNanos;
        };
    return new Measurement(value, cpuNanos, bytes);
  }

  private Options options(Comparison comparison, Contender contender) {
    List<String> forkOptions = new ArrayList<>(SETTLED_HEAP);
    forkOptions.add("-D" + LoadProfiler.BUSY_THREADS + "=" + comparison.declared().busyThreads());
    ChainedOptionsBuilder options =
        forks
            .options(forkOptions)
            .include("^" + Pattern.quote(contender.benchmark()) + "$")
            .mode(Mode.Throughput)
            .timeUnit(TimeUnit.MICROSECONDS)
            .threads(comparison.declared().threads())
            .warmupIterations(pace.warmUps())
            .warmupTime(TimeValue.milliseconds(pace.millis()))
            .measurementIterations(pace.iterations())
            .measurementTime(TimeValue.milliseconds(pace.millis()))
            .timeout(TimeValue.seconds(20))
            .addProfiler(GCProfiler.class)
            .addProfiler(LoadProfiler.class);
    contender.params().forEach(options::param);
    return options.build();
  }

  private static double secondary(RunResult run, String name) throws RunnerException {
    Result<?> result = run.getSecondaryResults().get(name);
    if (result == null) {
      throw new RunnerException(
          "No result " + name + " among " + run.getSecondaryResults().keySet());
    }
    return result.getScore();
  }
}
