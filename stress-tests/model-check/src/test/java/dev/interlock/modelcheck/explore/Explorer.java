package dev.interlock.modelcheck.explore;

import dev.interlock.modelcheck.Depth;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.pastalab.fray.core.TestRunner;
import org.pastalab.fray.core.command.Configuration;
import org.pastalab.fray.core.command.ExecutionInfo;
import org.pastalab.fray.core.command.Executor;
import org.pastalab.fray.core.command.NetworkDelegateType;
import org.pastalab.fray.core.command.SystemTimeDelegateType;
import org.pastalab.fray.core.observers.TimelineCoverageType;
import org.pastalab.fray.core.randomness.ControlledRandomProvider;

/** Runs a scenario in many schedules, and reports the first that fails. */
public final class Explorer {
  private static final int SCHEDULES = Integer.getInteger("fray.schedules", 250);
  private static final long FIRST_SEED =
      Long.getLong("fray.seed", new SplittableRandom().nextLong());
  private static final Path REPORTS =
      Path.of("target", "fray", "report-" + ProcessHandle.current().pid());

  static {
    System.out.println("Fray's first seed is " + FIRST_SEED);
  }

  /** What a test does in each schedule. It runs in the thread that the trace calls main. */
  @FunctionalInterface
  public interface Scenario {
    void play(Run run) throws Exception;
  }

  private Explorer() {}

  /** Fails if, in any schedule tried, a thread throws or the threads do not all finish. */
  public static void explore(Scenario scenario) {
    explore(scenario, Depth.times(SCHEDULES));
  }

  static void explore(Scenario scenario, int schedules) {
    if (!System.getProperty("fray.transformation.excludePrefixes", "").contains("modelcheck")) {
      throw new IllegalStateException("Fray is not attached: run mvn -Pmodel-check");
    }
    Initializers.prepare();
    PrintStream out = System.out;
    System.setOut(new PrintStream(OutputStream.nullOutputStream())); // Fray reports on every run.
    try {
      Watchdog.supervise(
          watchdog -> {
            for (int i = 0; i < schedules; i++) {
              play(scenario, FIRST_SEED + i, watchdog);
            }
          });
    } finally {
      System.setOut(out);
    }
  }

  private static void play(Scenario scenario, long seed, Watchdog watchdog) {
    // A Random would not do: Fray switches threads at its atomic seed.
    SplittableRandom random = new SplittableRandom(seed);
    Schedule schedule = new Schedule(random);
    watchdog.watch(schedule, seed);
    Configuration configuration =
        configure(new Play(scenario, new Run(schedule, random)), schedule);
    configuration.getScheduleObservers().clear();
    configuration.getTestStatusObservers().clear();
    Throwable failure = new TestRunner(configuration).run();
    if (failure != null) {
      throw new AssertionError(failure + schedule.describe(seed), failure);
    }
  }

  private static Configuration configure(Executor executor, Schedule schedule) {
    return new Configuration(
        new ExecutionInfo(
            executor,
            /* ignoreUnhandledExceptions= */ false,
            /* interleaveMemoryOps= */ false,
            /* maxScheduledStep= */ -1), // Fray would pass a run that it cut short.
        REPORTS,
        /* iter= */ 1,
        /* timeout= */ Integer.MAX_VALUE,
        schedule,
        new ControlledRandomProvider(),
        /* fullSchedule= */ false,
        /* exploreMode= */ false,
        /* noExitWhenBugFound= */ true,
        /* isReplay= */ true, // Run once and save nothing: the seed is the recording.
        /* noFray= */ false,
        /* dummyRun= */ false,
        NetworkDelegateType.NONE,
        SystemTimeDelegateType.MOCK,
        Clock.NANOS_PER_READING,
        /* ignoreTimedBlock= */ false,
        /* sleepAsYield= */ false,
        /* resetClassLoader= */ false,
        /* redirectStdout= */ false,
        /* abortThreadExecutionAfterMainExit= */ false,
        /* resolveRacingOperationStackTraceHash= */ false,
        TimelineCoverageType.NONE);
  }

  private record Play(Scenario scenario, Run run) implements Executor {
    @Override
    public void execute(boolean resetClassLoader) {
      // Fray can end every thread of a failed run but this one, so this one only waits for them.
      run.launch("main", () -> scenario.play(run));
    }

    @Override
    public void beforeExecution() {}

    @Override
    public void afterExecution() {}
  }
}
