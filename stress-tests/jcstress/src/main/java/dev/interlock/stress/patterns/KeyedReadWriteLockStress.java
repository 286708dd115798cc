package dev.interlock.stress.patterns;

import dev.interlock.Waiting;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.WakeUp;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through two views of a key, while its lock is being made or dropped. */
public final class KeyedReadWriteLockStress {
  private KeyedReadWriteLockStress() {}

  @JCStressTest
  @Description("KeyedReadWriteLock: keys, exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      this(new KeyedReadWriteLock<>());
    }

    private Excludes(KeyedReadWriteLock<Object> lock) {
      super(lock.forKey(List.of(1)).writeLock(), lock.forKey(List.of(1)).readLock());
    }

    @Actor
    public void one(IIII_Result result) {
      enterFirst(result);
    }

    @Actor
    public void other(IIII_Result result) {
      enterSecond(result);
    }
  }

  @JCStressTest
  @Description("KeyedReadWriteLock: wake-up, visibility")
  @State
  public static class AReaderWakesAWriter extends WakeUp {
    public AReaderWakesAWriter() {
      this(new KeyedReadWriteLock<>(Waiting.PARK));
    }

    private AReaderWakesAWriter(KeyedReadWriteLock<Object> lock) {
      super(lock.forKey("x").readLock(), lock.forKey("x").writeLock());
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }
}
