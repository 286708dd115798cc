package dev.interlock.ring;

import java.nio.ByteBuffer;

/** What the rings whose slots are bytes have in common. */
abstract sealed class AbstractByteRing permits ByteKFifo, RecordKFifo {
  final Ring ring;
  final RingEnd producer;
  final RingEnd consumer;
  final ByteSlots slots;

  /** Uses as many of the storage's remaining bytes as the ring has slots. */
  AbstractByteRing(Ring ring, ByteBuffer storage) {
    this.ring = ring;
    this.producer = ring.producer;
    this.consumer = ring.consumer;
    this.slots = new ByteSlots(storage.slice(storage.position(), ring.capacity));
  }

  /** Drops all that is there now. The producer may go on meanwhile. Consumer only. */
  public void clear() {
    consumer.skip(Integer.MAX_VALUE);
  }

  /**
   * Returns how many bytes fit, including the headers of any records. Any thread.
   *
   * @return a power of two
   */
  public int capacity() {
    return ring.capacity;
  }

  /**
   * Returns how many bytes are in use, including the headers of any records. Any thread.
   *
   * @return a size that the ring had during the call
   */
  public int size() {
    return ring.size();
  }

  /**
   * Returns whether no byte is in use. An empty record still uses its header. Any thread.
   *
   * @return whether the size is zero
   */
  public boolean isEmpty() {
    return ring.size() == 0;
  }

  /**
   * Returns how many bytes are free. A record needs four of them for its header. Any thread.
   *
   * @return the capacity less the size
   */
  public int remainingCapacity() {
    return ring.free();
  }

  /**
   * Describes the ring. Any thread.
   *
   * @return its class and name, and then for example {@code [12 of 64 bytes used]}
   */
  @Override
  public String toString() {
    return ring.label() + "[" + ring.size() + " of " + ring.capacity + " bytes used]";
  }
}
