package dev.interlock.ring;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/** The ends of a {@link BytePipe} as streams and as channels. They have no state of their own. */
final class PipeViews {
  private PipeViews() {}

  static final class Input extends InputStream {
    private final BytePipe pipe;

    Input(BytePipe pipe) {
      this.pipe = pipe;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      try {
        return pipe.read(ByteBuffer.wrap(target, offset, length));
      } catch (ClosedChannelException e) {
        throw closed("reading", pipe, e);
      }
    }

    @Override
    public int readNBytes(byte[] target, int offset, int length) throws IOException {
      ByteBuffer rest = ByteBuffer.wrap(target, offset, length);
      try {
        boolean ended = false;
        while (rest.hasRemaining() && !ended) {
          ended = pipe.read(rest) < 0;
        }
        return rest.position() - offset;
      } catch (InterruptedIOException e) {
        e.bytesTransferred = rest.position() - offset;
        throw e;
      } catch (ClosedChannelException e) {
        throw closed("reading", pipe, e);
      }
    }

    @Override
    public int available() throws IOException {
      try {
        return pipe.available();
      } catch (ClosedChannelException e) {
        throw closed("reading", pipe, e);
      }
    }

    @Override
    public void close() {
      pipe.closeReader();
    }
  }

  static final class Output extends OutputStream {
    private final BytePipe pipe;

    Output(BytePipe pipe) {
      this.pipe = pipe;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] source, int offset, int length) throws IOException {
      try {
        pipe.write(ByteBuffer.wrap(source, offset, length));
      } catch (ClosedChannelException e) {
        throw closed("writing", pipe, e);
      }
    }

    @Override
    public void close() {
      pipe.closeWriter();
    }
  }

  static final class Source implements ReadableByteChannel {
    private final BytePipe pipe;

    Source(BytePipe pipe) {
      this.pipe = pipe;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
      ByteSlots.requireWritable(target);
      heedInterrupt(this);
      try {
        return pipe.read(target);
      } catch (InterruptedIOException e) {
        throw closeOnInterrupt(this);
      }
    }

    @Override
    public boolean isOpen() {
      return pipe.isReaderOpen();
    }

    @Override
    public void close() {
      pipe.closeReader();
    }
  }

  static final class Sink implements WritableByteChannel {
    private final BytePipe pipe;

    Sink(BytePipe pipe) {
      this.pipe = pipe;
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
      heedInterrupt(this);
      try {
        return pipe.write(source);
      } catch (InterruptedIOException e) {
        throw closeOnInterrupt(this);
      }
    }

    @Override
    public boolean isOpen() {
      return pipe.isWriterOpen();
    }

    @Override
    public void close() {
      pipe.closeWriter();
    }
  }

  private static IOException closed(String end, BytePipe pipe, ClosedChannelException cause) {
    return new IOException("The " + end + " end of " + pipe.label() + " is closed", cause);
  }

  private static void heedInterrupt(Channel channel) throws IOException {
    if (Thread.currentThread().isInterrupted() && channel.isOpen()) {
      throw closeOnInterrupt(channel);
    }
  }

  private static ClosedByInterruptException closeOnInterrupt(Channel channel) throws IOException {
    channel.close();
    return new ClosedByInterruptException();
  }
}
