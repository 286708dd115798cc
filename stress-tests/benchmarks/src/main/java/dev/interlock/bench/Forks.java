package dev.interlock.bench;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * What all measured JVMs have in common.
 *
 * @param jvmOptions the user's options for them
 * @param verbose whether JMH's own output is shown
 */
public record Forks(List<String> jvmOptions, boolean verbose) {

  /** Begins JMH's options for one fork. The user's JVM options come last, and so prevail. */
  public ChainedOptionsBuilder options(List<String> ownJvmOptions) {
    List<String> all = new ArrayList<>(Work.jvmOptions());
    all.addAll(ownJvmOptions);
    if (Runtime.version().feature() >= 23) {
      all.add("--sun-misc-unsafe-memory-access=allow"); // Or each fork warns about JMH.
    }
    all.addAll(jvmOptions);
    return new OptionsBuilder()
        .forks(1)
        .jvmArgsAppend(all.toArray(String[]::new))
        .shouldFailOnError(true)
        .verbosity(verbose ? VerboseMode.NORMAL : VerboseMode.SILENT);
  }
}
