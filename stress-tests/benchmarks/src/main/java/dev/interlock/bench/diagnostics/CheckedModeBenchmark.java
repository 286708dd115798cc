package dev.interlock.bench.diagnostics;

import dev.interlock.bench.Compare;
import dev.interlock.diagnostics.CheckedMode;
import dev.interlock.lock.SleepLock;
import java.util.concurrent.locks.Lock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The cost of checked mode on one thread, beside the same code with it off. Most of it is the stack
 * trace of each acquisition, so it grows with the depth of the caller's stack.
 */
@Compare(
    label = "Checked mode, SleepLock",
    ours = "exclusive:checked=true",
    peers = "exclusive:checked=false")
@State(Scope.Benchmark)
@SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
public class CheckedModeBenchmark {
  @Param({"false", "true"})
  public boolean checked;

  private Lock lock;

  @Setup
  public void create() {
    // Each fork is a new JVM, and this is its first use of the library.
    System.setProperty("interlock.checked", Boolean.toString(checked));
    if (CheckedMode.isEnabled() != checked) {
      throw new IllegalStateException("The library was in use already: run this in a fork");
    }
    lock = new SleepLock();
  }

  @Benchmark
  public void exclusive() {
    lock.lock();
    lock.unlock();
  }
}
