package dev.interlock.bench.crowd;

import dev.interlock.bench.Figures;
import dev.interlock.bench.Forks;
import dev.interlock.bench.Work;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;

/**
 * A run of the crowd benchmark, with a fork for each group.
 *
 * @param selection what to measure
 * @param warmUps the passes over all classes that are discarded
 * @param rounds the windows for each cell
 * @param forks how to start the JVMs
 */
public record CrowdRun(Selection selection, int warmUps, int rounds, Forks forks) {

  /** Refuses a selection that leaves nothing to measure. */
  public CrowdRun {
    if (selection.groups().isEmpty()) {
      throw new IllegalArgumentException("No such class in those groups; --list shows all");
    }
    if (selection.points().isEmpty()) {
      throw new IllegalArgumentException("Virtual threads need JDK 21");
    }
  }

  /** Adds to the CSV in a directory, and returns whether every group ran to its end. */
  public boolean measure(Path directory) throws IOException {
    for (Load load : List.of(Load.values())) { // Here, so that all forks do the same work.
      Work.tokensBesideClock(load.insideNanos);
      Work.tokensBesideClock(load.outsideNanos);
    }
    Path csv = directory.resolve(Ledger.FILE).toAbsolutePath();
    String run = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    Ledger.begin(csv, run, note());
    boolean intact = true;
    for (Group group : selection.groups()) {
      System.out.printf("Warming up %s%n", group);
      try {
        new Runner(options(group, run, csv)).runSingle();
      } catch (RunnerException e) {
        e.printStackTrace();
        intact = false;
      }
    }
    return intact;
  }

  private String note() {
    String options = (selection + " " + String.join(" ", forks.jvmOptions())).strip();
    return "%s, %d round(s)%s"
        .formatted(
            Figures.machine(),
            rounds,
            options.isEmpty() ? "" : ", with `" + options.replaceAll("(--\\w+)=", "$1 ") + "`");
  }

  private Options options(Group group, String run, Path csv) {
    return forks
        .options(List.of())
        .include("^" + Pattern.quote(CrowdBenchmark.class.getName() + ".measure") + "$")
        .param("groupName", group.name())
        .param("options", selection.toString())
        .param("warmUps", String.valueOf(warmUps))
        .param("rounds", String.valueOf(rounds))
        .param("run", run)
        .param("csv", csv.toString())
        .build();
  }
}
