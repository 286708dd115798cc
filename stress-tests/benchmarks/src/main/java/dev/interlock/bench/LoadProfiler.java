package dev.interlock.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Runs the busy threads during each iteration, and reports the CPU time that the rest of the
 * process used for each operation.
 */
public final class LoadProfiler implements InternalProfiler {
  static final String BUSY_THREADS = "interlock.bench.busyThreads";
  static final String RESULT = "cpu.norm";

  private final OperatingSystemMXBean system =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
  private final List<Thread> busyThreads = new ArrayList<>();
  private final AtomicLong busyNanos = new AtomicLong();
  private volatile boolean running;
  private long startNanos;

  @Override
  public String getDescription() {
    return "CPU time for each operation, with optional busy threads";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    startNanos = system.getProcessCpuTime();
    running = true;
    for (int i = 0; i < Integer.getInteger(BUSY_THREADS, 0); i++) {
      Thread thread = new Thread(this::keepBusy, "busy-" + i);
      thread.setDaemon(true);
      thread.start();
      busyThreads.add(thread);
    }
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    stopBusyThreads();
    long nanos = system.getProcessCpuTime() - startNanos - busyNanos.getAndSet(0);
    double perOperation = (double) nanos / (double) result.getMetadata().getAllOps();
    return List.of(new ScalarResult(RESULT, perOperation, "ns/op", AggregationPolicy.AVG));
  }

  private void keepBusy() {
    while (running) {
      Blackhole.consumeCPU(1_000);
    }
    busyNanos.addAndGet(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
  }

  private void stopBusyThreads() {
    running = false;
    try {
      for (Thread thread : busyThreads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while stopping the busy threads", e);
    }
    busyThreads.clear();
  }
}
