package dev.interlock.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.concurrent.CompletableFuture;

/** Puts into a buffer without a real bound until its storage cannot grow. */
final class PutOnAFullHeap {
  static final String INTACT = "the buffer is intact";

  private PutOnAFullHeap() {}

  public static void main(String[] args) throws InterruptedException {
    BoundedBuffer<Integer> buffer = new BoundedBuffer<>(Integer.MAX_VALUE);
    buffer.put(0);
    buffer.take(); // So the elements wrap round the end of the storage.
    int added = 0;
    try {
      while (true) {
        buffer.put(added % 100); // These are cached.
        added++;
      }
    } catch (OutOfMemoryError expected) {
      assertEquals(added, CompletableFuture.supplyAsync(buffer::size).join());
    }
    for (int i = 0; i < added; i++) {
      assertEquals(i % 100, buffer.take());
    }
    assertNull(buffer.poll());
    System.out.println(INTACT + " after " + added + " elements");
  }
}
