package dev.interlock.bench.ring;

import dev.interlock.bench.Compare;
import dev.interlock.ring.KFifo;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One thread puts and another takes, on 1,024 slots. One operation is one element. */
@Compare(
    label = "KFifo put and take",
    ours = "put:kind=KFifo",
    peers = "put:kind=ArrayBlockingQueue")
@State(Scope.Thread)
public class BlockingBenchmark {
  private static final int SLOTS = 1024;

  private enum Element {
    ORDINARY,
    LAST
  }

  @Param({"KFifo", "ArrayBlockingQueue"})
  public String kind;

  private BlockingQueue<Element> queue;
  private Partner consumer;

  @Setup(Level.Iteration)
  public void startConsumer() {
    BlockingQueue<Element> created =
        switch (kind) {
          case "KFifo" -> new KFifo<>(SLOTS);
          case "ArrayBlockingQueue" -> new ArrayBlockingQueue<>(SLOTS);
          default -> throw new IllegalArgumentException("Unknown kind " + kind);
        };
    queue = created;
    consumer =
        new Partner(
            () -> {
              while (takeSome(created)) {}
              return null;
            });
  }

  /** Returns now and then, so that it is compiled as a method and not only as a running loop. */
  private static boolean takeSome(BlockingQueue<Element> queue) throws InterruptedException {
    for (int i = 0; i < SLOTS; i++) {
      if (queue.take() == Element.LAST) {
        return false;
      }
    }
    return true;
  }

  @TearDown(Level.Iteration)
  public void stopConsumer() throws InterruptedException, ExecutionException {
    queue.put(Element.LAST);
    consumer.join();
  }

  @Benchmark
  public void put() throws InterruptedException {
    queue.put(Element.ORDINARY);
  }
}
