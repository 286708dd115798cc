package dev.interlock.soak;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Shares a time among subjects in this JVM, in passes over them all, and reports. */
final class Soak {
  private static final long SLICE_NANOS = MILLISECONDS.toNanos(200);
  private static final long REPORT_NANOS = SECONDS.toNanos(10);

  private final List<Subject> subjects;
  private final long seed;
  private final Duration patience;
  private final PrintStream out;
  private final List<ThreadKind> kinds = ThreadKind.available();
  private final Map<String, Counts> counts = new TreeMap<>();

  /** A slice has stalled once it has made no progress for as long as {@code patience}. */
  Soak(List<Subject> subjects, long seed, Duration patience, PrintStream out) {
    this.subjects = subjects;
    this.seed = seed;
    this.patience = patience;
    this.out = out;
  }

  /** Returns whether all went well. However short the time, every subject has its turn. */
  boolean run(Duration time) throws InterruptedException {
    Runtime runtime = Runtime.getRuntime();
    out.printf(
        "CPUs: %d; threads: %s; heap: %d MiB%n",
        runtime.availableProcessors(), kinds, runtime.maxMemory() >> 20);
    try {
      runPasses(time.toNanos());
      return true;
    } catch (Fault fault) {
      out.printf("%nFAULT with seed %d: %s%n", seed, fault.getMessage());
      return false;
    }
  }

  private void runPasses(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    long lastReport = start;
    long slicesInPass = (long) subjects.size() * kinds.size();
    long passes = Math.max(1, Math.round((double) nanos / SLICE_NANOS / slicesInPass));
    long slicesLeft = passes * slicesInPass;
    List<Subject> order = new ArrayList<>(subjects);
    Random shuffler = new Random(seed);
    Heap heap = new Heap();
    for (long pass = 1; pass <= passes; pass++) {
      // A slice that overruns takes time from later ones, which must not always be the same.
      Collections.shuffle(order, shuffler);
      for (Subject subject : order) {
        for (ThreadKind kind : kinds) {
          long share = (nanos - (System.nanoTime() - start)) / slicesLeft--;
          long sliceSeed = seed + 31 * pass + (subject + " " + kind).hashCode();
          Counts done = new Slice(subject, kind, sliceSeed).run(share, patience);
          counts.computeIfAbsent(subject.name(), name -> new Counts()).add(done);
        }
        heap.checkIfDue(subject);
        if (System.nanoTime() - lastReport >= REPORT_NANOS) {
          lastReport = System.nanoTime();
          out.printf(
              "%6d s  pass %d of %d  %,d operations  live heap %,d KiB%n",
              NANOSECONDS.toSeconds(lastReport - start),
              pass,
              passes,
              total().operations,
              heap.live() >> 10);
        }
      }
      heap.endPass();
    }
    out.println(Counts.HEADING);
    counts.forEach((name, count) -> out.println(count.row(name)));
    out.println(total().row("Total"));
    out.printf(
        "Passes: %d in %d s. %s%n", passes, NANOSECONDS.toSeconds(System.nanoTime() - start), heap);
  }

  private Counts total() {
    Counts total = new Counts();
    counts.values().forEach(total::add);
    return total;
  }
}
