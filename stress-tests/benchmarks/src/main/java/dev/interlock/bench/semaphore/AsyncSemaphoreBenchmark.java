package dev.interlock.bench.semaphore;

import com.ibm.asyncutil.locks.FairAsyncSemaphore;
import dev.interlock.Hold;
import dev.interlock.bench.Compare;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.concurrent.CompletionStage;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One permit among futures whose callbacks release it, beside IBM asyncutil's semaphore. */
@Compare(label = "FifoSemaphore.holdAsync, uncontended", ours = "oursAlone", peers = "ibmAlone")
@Compare(
    label = "FifoSemaphore.holdAsync, 1,000 queued futures",
    ours = "oursQueued",
    peers = "ibmQueued")
@Compare(
    label = "FifoSemaphore.holdAsync, 1,000 queued futures from each of 8 threads",
    ours = "oursQueued",
    peers = "ibmQueued",
    threads = 8)
@State(Scope.Benchmark)
@SuppressWarnings("FutureReturnValueIgnored") // The last of a batch ends after the others began.
public class AsyncSemaphoreBenchmark {
  private static final int BATCH = 1_000;

  private final FifoSemaphore ours = new FifoSemaphore(1);
  private final FairAsyncSemaphore ibm = new FairAsyncSemaphore(1);

  @Benchmark
  public CompletionStage<Void> oursAlone() {
    return ours.holdAsync().thenAccept(Hold::close);
  }

  @Benchmark
  public CompletionStage<Void> ibmAlone() {
    return ibm.acquire().thenRun(ibm::release);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public void oursQueued() {
    CompletionStage<Hold> first = ours.holdAsync();
    for (int i = 2; i < BATCH; i++) {
      oursAlone();
    }
    CompletionStage<Void> last = oursAlone();
    first.thenAccept(Hold::close);
    last.toCompletableFuture().join();
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public void ibmQueued() {
    CompletionStage<Void> first = ibm.acquire();
    for (int i = 2; i < BATCH; i++) {
      ibmAlone();
    }
    CompletionStage<Void> last = ibmAlone();
    first.thenRun(ibm::release);
    last.toCompletableFuture().join();
  }
}
