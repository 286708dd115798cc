package dev.interlock.stress.patterns;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Hold;
import dev.interlock.semaphore.KeyedSemaphore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads for the one permit of a key, while its semaphore is being made or dropped. */
public final class KeyedSemaphoreStress {
  private KeyedSemaphoreStress() {}

  @JCStressTest
  @Description("KeyedSemaphore: exclusion, visibility, wake-up, memory")
  @Outcome(
      id = {"0, 1, true", "1, 0, true"},
      expect = ACCEPTABLE,
      desc = "One saw the other's write, and no key is left.")
  @Outcome(expect = FORBIDDEN, desc = "Both were in, a write was lost, or the key stayed behind.")
  @State
  public static class Excludes {
    private final KeyedSemaphore<Object> semaphore = new KeyedSemaphore<>(1);
    private int count;

    @Actor
    public void one(LLL_Result result) {
      result.r1 = increment();
    }

    @Actor
    public void other(LLL_Result result) {
      result.r2 = increment();
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r3 = semaphore.toString().contains("[0 keys");
    }

    private int increment() {
      try (Hold hold = semaphore.holdUninterruptibly(List.of(1))) {
        return count++;
      }
    }
  }

  @JCStressTest
  @Description("KeyedSemaphore: cancellation, memory")
  @Outcome(
      id = {"true, true", "false, true"},
      expect = ACCEPTABLE,
      desc = "The cancellation or the grant won, and no key is left.")
  @Outcome(expect = FORBIDDEN, desc = "The key stayed behind.")
  @State
  public static class ACancellationRacesTheGrant {
    private final KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(1);
    private final Hold held = semaphore.holdAsync("x").join();
    private final CompletableFuture<Hold> future = semaphore.holdAsync("x");

    @Actor
    public void holder() {
      held.close();
    }

    @Actor
    public void quitter(LL_Result result) {
      boolean cancelled = future.cancel(false);
      if (!cancelled) {
        future.join().close();
      }
      result.r1 = cancelled;
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      result.r2 = semaphore.toString().contains("[0 keys");
    }
  }
}
