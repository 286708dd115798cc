package dev.interlock.bench.monitor;

import dev.interlock.bench.Compare;
import dev.interlock.bench.Work;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * Elements through a blocking buffer of 1,024 slots: one operation is one put and its take.
 *
 * <p>JMH's threads are the consumers. As many producers run in threads of their own, so that they
 * outlast every consumer.
 */
@Compare(
    label = "BoundedBuffer, 1 producer and 1 consumer",
    ours = "take:kind=BoundedBuffer",
    peers = "take:kind=ArrayBlockingQueue",
    target = 1)
@Compare(
    label = "BoundedBuffer, 4 producers and 4 consumers",
    ours = "take:kind=BoundedBuffer",
    peers = "take:kind=ArrayBlockingQueue",
    threads = 4,
    target = 1)
@Compare(
    label = "BoundedBuffer, 4 and 4 that work between calls",
    ours = "take:kind=BoundedBuffer",
    peers = "take:kind=ArrayBlockingQueue",
    params = "working=true",
    threads = 4)
@Compare(
    label = "BoundedBuffer, fair, 4 producers and 4 consumers",
    ours = "take:kind=BoundedBuffer",
    peers = "take:kind=ArrayBlockingQueue",
    params = "fair=true",
    threads = 4)
@Compare(
    label = "Monitor, a buffer on guards, 1 producer and 1 consumer",
    ours = "take:kind=Monitor",
    peers = "take:kind=Guava",
    target = 1)
@State(Scope.Benchmark)
public class BufferBenchmark {
  private static final int CAPACITY = 1024;

  @Param({"BoundedBuffer", "ArrayBlockingQueue", "Monitor", "Guava"})
  public String kind;

  @Param("false")
  public boolean fair;

  @Param("false")
  public boolean working;

  private final List<Thread> producers = new ArrayList<>();
  private Buffer buffer;

  @Setup(Level.Iteration)
  public void startProducers(BenchmarkParams params) {
    buffer = Buffer.of(kind, CAPACITY, fair);
    for (int i = 0; i < params.getThreads(); i++) {
      Thread producer = new Thread(this::produce, "producer-" + i);
      producer.setDaemon(true);
      producer.start();
      producers.add(producer);
    }
  }

  @TearDown(Level.Iteration)
  public void stopProducers() throws InterruptedException {
    producers.forEach(Thread::interrupt);
    for (Thread producer : producers) {
      producer.join();
    }
    producers.clear();
  }

  @Benchmark
  public Object take() throws InterruptedException {
    work();
    return buffer.take();
  }

  private void produce() {
    Object element = new Object();
    try {
      while (true) {
        work();
        buffer.put(element);
      }
    } catch (InterruptedException expected) {
      // The iteration is over.
    }
  }

  private void work() {
    if (working) {
      Work.outside();
    }
  }
}
