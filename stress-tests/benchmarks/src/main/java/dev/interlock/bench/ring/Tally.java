package dev.interlock.bench.ring;

import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Counts what a consumer receives, since a call can bring nothing or a whole batch. */
@AuxCounters
@State(Scope.Thread)
public class Tally {
  public long received;

  @Setup(Level.Iteration)
  public void reset() {
    received = 0;
  }
}
