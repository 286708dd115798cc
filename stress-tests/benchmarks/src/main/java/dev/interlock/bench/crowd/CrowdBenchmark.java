package dev.interlock.bench.crowd;

import static dev.interlock.bench.Figures.number;

import dev.interlock.bench.Work;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Timeout;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Measures one group in a single shot, with threads of its own, since JMH's cannot be virtual and a
 * JVM for each cell would take hours. The figures go to the CSV; JMH's score is only the run's
 * time.
 *
 * <p>No turn is inlined into the loop that all entrants share, so that each pays for one call.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Timeout(time = Integer.MAX_VALUE) // Each window has a limit of its own.
@Fork(
    value = 1,
    jvmArgsPrepend = {
      "-Xms1g",
      "-Xmx1g",
      "-Xmn768m",
      "-XX:+AlwaysPreTouch",
      "-XX:CompileCommand=quiet",
      "-XX:CompileCommand=dontinline,*::takeTurn"
    })
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls the set-up.
public class CrowdBenchmark {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final List<Point> WARM_UP_POINTS =
      List.of(Point.ONE, Point.TWO, Point.EIGHT, Point.DOZENS, Point.VIRTUAL_THOUSAND);
  private static final long WARM_UP_MILLIS = 25;
  private static final long JIT_REST_MILLIS = 60;
  private static final int RETAKES = 2;
  private static final long COLLECT_ABOVE_BYTES = 200L << 20;

  @Param({"mutex", "semaphore", "futures", "rw0", "rw1", "rw10", "rw100", "queue"})
  public String groupName;

  /** A {@link Selection} as text. */
  @Param("")
  public String options;

  @Param("3")
  public int warmUps;

  @Param("2")
  public int rounds;

  @Param("jmh")
  public String run;

  @Param(Ledger.FILE)
  public String csv;

  private Group group;
  private Selection selection;
  private List<Entrant> entrants;

  /** Runs every entrant through short windows of each kind, and lets the JIT catch up. */
  @Setup
  public void warmUp() throws InterruptedException {
    group = Selection.named(groupName, Group.ALL);
    selection = Selection.parse(options);
    entrants = new ArrayList<>(selection.ours(group));
    entrants.add(entrants.size() / 2, group.jdkDefault()); // Close in time to as many as can be.
    entrants.add(group.jdkFair());
    for (int pass = 0; pass < warmUps; pass++) {
      for (Point point : WARM_UP_POINTS.stream().filter(Point::runsOnThisJdk).toList()) {
        try (Crowd crowd = new Crowd(point)) {
          for (Entrant entrant : entrants) {
            sample(crowd, entrant, point, Load.FAST, 0, WARM_UP_MILLIS);
            sample(crowd, entrant, point, Load.SLOW, 0, WARM_UP_MILLIS / 3);
          }
        }
      }
      awaitJit();
    }
  }

  /** Reverses the order each round, so that a drift in the machine's speed favours nobody. */
  @Benchmark
  public void measure() throws InterruptedException, IOException {
    for (int round = 1; round <= rounds; round++) {
      for (Point point : selection.points()) {
        try (Crowd crowd = new Crowd(point)) {
          // New threads are slow at first, which would count against whoever came first.
          sample(crowd, group.jdkFair(), point, Load.FAST, 0, WARM_UP_MILLIS);
          for (Load load : selection.loads()) {
            List<Sample> samples = new ArrayList<>();
            for (Entrant entrant : entrants) {
              samples.add(undisturbed(crowd, entrant, point, load, round));
            }
            Ledger.append(Path.of(csv), samples);
            print(samples);
          }
        }
      }
      Collections.reverse(entrants);
    }
  }

  /**
   * Beside a few threads or carriers, a compilation takes a large share of the CPUs, so that is a
   * retake.
   */
  private Sample undisturbed(Crowd crowd, Entrant entrant, Point point, Load load, int round)
      throws InterruptedException {
    long millis = selection.windowMillis(point);
    boolean few = point.threads <= Point.EIGHT.threads || point.kind == Point.Kind.VIRTUAL;
    int retakes = few ? RETAKES : 0;
    Sample sample = sample(crowd, entrant, point, load, round, millis);
    for (; retakes > 0 && sample.jitMillis() > millis / 5; retakes--) {
      sample = sample(crowd, entrant, point, load, round, millis);
    }
    return sample;
  }

  private Sample sample(
      Crowd crowd, Entrant entrant, Point point, Load load, int round, long millis)
      throws InterruptedException {
    Runtime runtime = Runtime.getRuntime();
    if (runtime.totalMemory() - runtime.freeMemory() > COLLECT_ABOVE_BYTES) {
      System.gc(); // Now, so that it need not happen in the window.
    }
    long inside = Work.tokensBesideClock(load.insideNanos);
    long outside = Work.tokensBesideClock(load.outsideNanos);
    Turn turn = entrant.factory().apply(new Setting(point.threads, inside, selection.capacity()));
    long gcBefore = gcMillis();
    long jitBefore = jitMillis();
    try {
      Window.Score score =
          crowd.play(new Window(turn, point.threads, outside, Duration.ofMillis(millis)), PATIENCE);
      long gc = gcMillis() - gcBefore;
      long jit = jitMillis() - jitBefore;
      return new Sample(run, groupName, entrant.name(), point, load, round, millis, score, gc, jit);
    } catch (ExecutionException | TimeoutException e) {
      throw new IllegalStateException(
          "%s broke in %s, threads %s, load %s".formatted(entrant, group, point, load), e);
    }
  }

  private void print(List<Sample> samples) {
    Sample jdk = find(samples, group.jdkDefault());
    Sample fair = find(samples, group.jdkFair());
    StringBuilder text = new StringBuilder();
    text.append(
        "%s, threads %s, %s, round %d: JDK default %s, fair %s%n"
            .formatted(group, jdk.point(), jdk.load(), jdk.round(), brief(jdk), brief(fair)));
    for (Entrant entrant : selection.ours(group)) {
      Sample ours = find(samples, entrant);
      text.append(
          "  %-18s %-24s speed %7s x default %7s x fair   wait %7s x default%n"
              .formatted(
                  entrant,
                  brief(ours),
                  number(ours.throughput() / jdk.throughput()),
                  number(ours.throughput() / fair.throughput()),
                  number(ours.worstWait() / jdk.worstWait())));
    }
    System.out.print(text);
    System.out.flush();
  }

  private static Sample find(List<Sample> samples, Entrant entrant) {
    return samples.stream()
        .filter(sample -> sample.entrant().equals(entrant.name()))
        .findFirst()
        .orElseThrow();
  }

  private static String brief(Sample sample) {
    return "%s ops/us %s%s ms"
        .formatted(
            number(sample.throughput()),
            sample.waitWasCutShort() ? ">" : "",
            number(sample.worstWait()));
  }

  /** Leaves the CPUs to the JIT until it has finished nothing for a while. */
  private static void awaitJit() throws InterruptedException {
    long before;
    do {
      before = jitMillis();
      Thread.sleep(JIT_REST_MILLIS);
    } while (jitMillis() != before);
  }

  private static long jitMillis() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit == null ? 0 : jit.getTotalCompilationTime();
  }

  private static long gcMillis() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
        .sum();
  }
}
