package dev.interlock.bench.ring;

import dev.interlock.bench.Compare;
import dev.interlock.ring.ByteKFifo;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * One thread writes 4 KiB at a time through 64 KiB, and another reads as much at a time. One
 * operation is one write. The streams are flushed after each, and the NIO pipe gets direct buffers.
 */
@Compare(
    label = "ByteKFifo streams, 4 KiB writes",
    ours = "write:kind=ByteKFifo",
    peers = {"write:kind=PipedStreams", "write:kind=Pipe"})
@State(Scope.Thread)
public class StreamBenchmark {
  private static final int CAPACITY = 64 * 1024;
  private static final int CHUNK = 4096;

  @Param({"ByteKFifo", "PipedStreams", "Pipe"})
  public String kind;

  private Transfer writeChunk;
  private Closeable writingEnd;
  private Partner reader;

  private interface Transfer {
    /** Moves one chunk at most, and returns its length, or -1 at the end of the stream. */
    int run() throws IOException;
  }

  @Setup(Level.Iteration)
  public void connect() throws IOException {
    switch (kind) {
      case "ByteKFifo" -> {
        ByteKFifo fifo = new ByteKFifo(CAPACITY);
        connectStreams(fifo.outputStream(), fifo.inputStream());
      }
      case "PipedStreams" -> {
        PipedInputStream in = new PipedInputStream(CAPACITY);
        connectStreams(new PipedOutputStream(in), in);
      }
      case "Pipe" -> connectChannels(Pipe.open());
      default -> throw new IllegalArgumentException("Unknown kind " + kind);
    }
  }

  private void connectStreams(OutputStream out, InputStream in) {
    byte[] source = new byte[CHUNK];
    byte[] target = new byte[CHUNK];
    writingEnd = out;
    writeChunk =
        () -> {
          out.write(source);
          out.flush();
          return CHUNK;
        };
    startReader(in, () -> in.read(target));
  }

  private void connectChannels(Pipe pipe) {
    ByteBuffer source = ByteBuffer.allocateDirect(CHUNK);
    ByteBuffer target = ByteBuffer.allocateDirect(CHUNK);
    writingEnd = pipe.sink();
    writeChunk = () -> pipe.sink().write(source.clear());
    startReader(pipe.source(), () -> pipe.source().read(target.clear()));
  }

  private void startReader(Closeable readingEnd, Transfer readChunk) {
    reader =
        new Partner(
            () -> {
              try (readingEnd) {
                while (readChunk.run() >= 0) {}
              }
              return null;
            });
  }

  @TearDown(Level.Iteration)
  public void disconnect() throws IOException, InterruptedException, ExecutionException {
    writingEnd.close();
    reader.join();
  }

  @Benchmark
  public int write() throws IOException {
    return writeChunk.run();
  }
}
