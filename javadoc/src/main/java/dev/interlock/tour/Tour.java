package dev.interlock.tour;

import java.io.PrintStream;
import java.util.List;

/** Puts each class to work on real threads, and prints what happened beside what the JDK's did. */
public final class Tour {
  private static final List<Stop> STOPS =
      List.of(
          new SemaphoreStop(),
          new LockStop(),
          new BarrierStop(),
          new ReadWriteStop(),
          new RingStop(),
          new MonitorStop(),
          new PatternsStop(),
          new CrowdStop(),
          new DiagnosticsStop());

  private Tour() {}

  /** Runs every stop. The arguments are ignored. */
  public static void main(String[] args) throws Exception {
    run(System.out);
  }

  static void run(PrintStream out) throws Exception {
    out.printf(
        "A tour of Interlock, on JDK %d with %d CPUs. Speeds are single short samples.%n",
        Runtime.version().feature(), Runtime.getRuntime().availableProcessors());
    Narrator narrator = new Narrator(out);
    for (Stop stop : STOPS) {
      stop.visit(narrator);
    }
  }
}
