package dev.interlock.stress.semaphore;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Races two threads over the futures of a {@link FifoSemaphore}. */
public final class HoldAsyncStress {
  private HoldAsyncStress() {}

  @JCStressTest
  @Description("FifoSemaphore: futures, cancellation")
  @Outcome(
      id = "true, true, 0",
      expect = ACCEPTABLE,
      desc = "Cancelled, and the next future has the permit.")
  @Outcome(id = "false, false, 0", expect = ACCEPTABLE, desc = "The grant won.")
  @Outcome(expect = FORBIDDEN, desc = "The permit was lost or doubled.")
  @State
  public static class IsCancelled {

    private final FifoSemaphore semaphore = new FifoSemaphore(0);
    private final CompletableFuture<Hold> first = semaphore.holdAsync();
    private final CompletableFuture<Hold> next = semaphore.holdAsync();

    @Actor
    public void releaser() {
      semaphore.release();
    }

    @Actor
    public void canceller(LLL_Result result) {
      result.r1 = first.cancel(false);
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r2 = next.isDone();
      result.r3 = semaphore.availablePermits();
    }
  }

  @JCStressTest
  @Description("FifoSemaphore: callbacks, futures, visibility")
  @Outcome(id = "2, true, 1", expect = ACCEPTABLE, desc = "Both ran, one after the other.")
  @Outcome(expect = FORBIDDEN, desc = "A callback was lost, or missed a write of the other.")
  @State
  public static class CallbacksTakeTurns {

    private final FifoSemaphore semaphore = new FifoSemaphore(1);
    private CompletableFuture<Void> one = new CompletableFuture<>();
    private CompletableFuture<Void> other = one;
    private int visits;

    @Actor
    public void one() {
      one = semaphore.holdAsync().thenAccept(this::visit);
    }

    @Actor
    public void other() {
      other = semaphore.holdAsync().thenAccept(this::visit);
    }

    private void visit(Hold hold) {
      visits++;
      hold.close();
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r1 = visits;
      result.r2 = one.isDone() && other.isDone();
      result.r3 = semaphore.availablePermits();
    }
  }
}
