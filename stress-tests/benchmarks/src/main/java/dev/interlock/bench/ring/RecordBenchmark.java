package dev.interlock.bench.ring;

import static dev.interlock.bench.ring.QueueBenchmark.pauseUnless;

import dev.interlock.bench.Compare;
import dev.interlock.ring.RecordKFifo;
import java.nio.ByteBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * Records of 64 bytes through 64 KiB. One operation is one record copied into the consumer's array.
 * Agrona's consumer reads all that there is in one call, as its users do.
 */
@Compare(
    label = "RecordKFifo, 64-byte records",
    ours = "kfifo",
    peers = "agrona",
    threads = 2,
    counter = "received")
@State(Scope.Group)
public class RecordBenchmark {
  private static final int CAPACITY = 64 * 1024;
  private static final int LENGTH = 64;

  /** Keeps each thread's record off the cache lines of the objects around it. */
  private static final int MARGIN = 128;

  private final RecordKFifo kfifo = new RecordKFifo(CAPACITY);
  private final OneToOneRingBuffer agrona =
      new OneToOneRingBuffer(
          new UnsafeBuffer(
              ByteBuffer.allocateDirect(CAPACITY + RingBufferDescriptor.TRAILER_LENGTH)));

  /** One thread's record. */
  @State(Scope.Thread)
  public static class Message {
    final byte[] bytes = new byte[MARGIN + LENGTH + MARGIN];
    final UnsafeBuffer buffer = new UnsafeBuffer(bytes);
    final MessageHandler copier =
        (type, ring, index, length) -> ring.getBytes(index, bytes, MARGIN, length);
  }

  @Benchmark
  @Group("kfifo")
  public void kfifoOffer(Message message) {
    pauseUnless(kfifo.offer(message.bytes, MARGIN, LENGTH));
  }

  @Benchmark
  @Group("kfifo")
  public void kfifoPoll(Message message, Tally tally) {
    int count = kfifo.poll(message.bytes, MARGIN, LENGTH) < 0 ? 0 : 1;
    tally.received += count;
    pauseUnless(count > 0);
  }

  @Benchmark
  @Group("agrona")
  public void agronaWrite(Message message) {
    pauseUnless(agrona.write(1, message.buffer, MARGIN, LENGTH));
  }

  @Benchmark
  @Group("agrona")
  public void agronaRead(Message message, Tally tally) {
    int count = agrona.read(message.copier);
    tally.received += count;
    pauseUnless(count > 0);
  }
}
