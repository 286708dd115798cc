package dev.interlock.bench.ring;

import dev.interlock.bench.Compare;
import dev.interlock.ring.KFifo;
import java.util.Arrays;
import org.jctools.queues.MessagePassingQueue;
import org.jctools.queues.SpscArrayQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/**
 * One producer and one consumer that never block, on 1,024 slots. One operation is one element
 * received. A thread that finds the queue full or empty gives the spin-wait hint once.
 */
@Compare(
    label = "KFifo offer and poll",
    ours = "kfifo",
    peers = "jctools",
    threads = 2,
    counter = "received")
@Compare(
    label = "KFifo in batches of 64",
    ours = "kfifoBatch",
    peers = "jctoolsBatch",
    threads = 2,
    counter = "received")
@State(Scope.Group)
public class QueueBenchmark {
  private static final int SLOTS = 1024;
  private static final int BATCH = 64;
  private static final Object ELEMENT = new Object();

  private final KFifo<Object> kfifo = new KFifo<>(SLOTS);
  private final SpscArrayQueue<Object> jctools = new SpscArrayQueue<>(SLOTS);

  /** One thread's array of elements. */
  @State(Scope.Thread)
  public static class Batch {
    final Object[] elements = new Object[BATCH];

    public Batch() {
      Arrays.fill(elements, ELEMENT);
    }
  }

  @Benchmark
  @Group("kfifo")
  public void kfifoOffer() {
    pauseUnless(kfifo.offer(ELEMENT));
  }

  @Benchmark
  @Group("kfifo")
  public void kfifoPoll(Tally tally, Blackhole sink) {
    receive(kfifo.poll(), tally, sink);
  }

  @Benchmark
  @Group("jctools")
  public void jctoolsOffer() {
    pauseUnless(jctools.offer(ELEMENT));
  }

  @Benchmark
  @Group("jctools")
  public void jctoolsPoll(Tally tally, Blackhole sink) {
    receive(jctools.poll(), tally, sink);
  }

  @Benchmark
  @Group("kfifoBatch")
  public void kfifoOfferBatch(Batch batch) {
    pauseUnless(kfifo.offer(batch.elements, 0, BATCH) > 0);
  }

  @Benchmark
  @Group("kfifoBatch")
  public void kfifoPollBatch(Batch batch, Tally tally, Blackhole sink) {
    int count = kfifo.poll(batch.elements, 0, BATCH);
    for (int i = 0; i < count; i++) {
      sink.consume(batch.elements[i]);
    }
    tally.received += count;
    pauseUnless(count > 0);
  }

  @Benchmark
  @Group("jctoolsBatch")
  public void jctoolsFill() {
    pauseUnless(jctools.fill(() -> ELEMENT, BATCH) > 0);
  }

  @Benchmark
  @Group("jctoolsBatch")
  public void jctoolsDrain(Tally tally, Blackhole sink) {
    MessagePassingQueue.Consumer<Object> consume = sink::consume;
    int count = jctools.drain(consume, BATCH);
    tally.received += count;
    pauseUnless(count > 0);
  }

  private static void receive(Object element, Tally tally, Blackhole sink) {
    if (element == null) {
      Thread.onSpinWait();
    } else {
      sink.consume(element);
      tally.received++;
    }
  }

  static void pauseUnless(boolean moved) {
    if (!moved) {
      Thread.onSpinWait();
    }
  }
}
