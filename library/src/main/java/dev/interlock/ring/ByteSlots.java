package dev.interlock.ring;

import java.nio.ByteBuffer;

/**
 * The storage of a ring of bytes, addressed by position. A copy that runs off the end goes on at
 * the start. Only absolute methods of the buffer are used, so two threads can share it.
 */
final class ByteSlots {
  private final ByteBuffer bytes;
  private final int capacity;

  /** Uses all of a big-endian buffer whose capacity is a power of two. */
  ByteSlots(ByteBuffer bytes) {
    this.bytes = bytes;
    this.capacity = bytes.capacity();
  }

  static void requireWritable(ByteBuffer buffer) {
    if (buffer.isReadOnly()) {
      throw new IllegalArgumentException("The buffer is read-only: " + buffer);
    }
  }

  void write(long position, byte[] source, int offset, int count) {
    int first = contiguous(position, count);
    bytes.put(index(position), source, offset, first);
    if (first < count) {
      bytes.put(0, source, offset + first, count - first);
    }
  }

  /** Copies from the source's position, and moves that on. */
  void write(long position, ByteBuffer source, int count) {
    int offset = source.position();
    int first = contiguous(position, count);
    bytes.put(index(position), source, offset, first);
    if (first < count) {
      bytes.put(0, source, offset + first, count - first);
    }
    source.position(offset + count);
  }

  void read(long position, byte[] target, int offset, int count) {
    int first = contiguous(position, count);
    bytes.get(index(position), target, offset, first);
    if (first < count) {
      bytes.get(0, target, offset + first, count - first);
    }
  }

  /** Copies to the target's position, and moves that on. */
  void read(long position, ByteBuffer target, int count) {
    int offset = target.position();
    int first = contiguous(position, count);
    target.put(offset, bytes, index(position), first);
    if (first < count) {
      target.put(offset + first, bytes, 0, count - first);
    }
    target.position(offset + count);
  }

  void writeInt(long position, int value) {
    if (contiguous(position, Integer.BYTES) == Integer.BYTES) {
      bytes.putInt(index(position), value);
      return;
    }
    for (int i = 0; i < Integer.BYTES; i++) {
      bytes.put(index(position + i), (byte) (value >>> (Byte.SIZE * (Integer.BYTES - 1 - i))));
    }
  }

  int readInt(long position) {
    if (contiguous(position, Integer.BYTES) == Integer.BYTES) {
      return bytes.getInt(index(position));
    }
    int value = 0;
    for (int i = 0; i < Integer.BYTES; i++) {
      value = (value << Byte.SIZE) | Byte.toUnsignedInt(bytes.get(index(position + i)));
    }
    return value;
  }

  /** Returns a view of as many of these bytes as come before the end of the storage. */
  ByteBuffer slice(long position, int count) {
    return bytes.slice(index(position), contiguous(position, count));
  }

  private int contiguous(long position, int count) {
    return Math.min(count, capacity - index(position));
  }

  private int index(long position) {
    return (int) position & (capacity - 1);
  }
}
