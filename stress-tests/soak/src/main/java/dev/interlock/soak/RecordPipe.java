package dev.interlock.soak;

import dev.interlock.ring.RecordKFifo;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sends each item as a record whose length and every byte follow from the item. */
record RecordPipe(RecordKFifo ring) implements Pipe {
  @Override
  public boolean put(Worker worker, long item) throws Exception {
    byte[] bytes = encode(item);
    return worker.await(
        () -> ring.putUninterruptibly(bytes),
        () -> ring.put(bytes),
        () -> ring.offer(bytes),
        timeout -> ring.offer(bytes, timeout));
  }

  @Override
  public @Nullable Long take(Worker worker) throws Exception {
    byte[] bytes =
        worker.<byte[]>fetch(ring::takeUninterruptibly, ring::take, ring::poll, ring::poll);
    if (bytes == null) {
      return null;
    }
    long item = ByteBuffer.wrap(bytes).getLong();
    Fault.check(Arrays.equals(bytes, encode(item)), "a record was damaged");
    return item;
  }

  private static byte[] encode(long item) {
    byte[] bytes = new byte[Long.BYTES + Math.floorMod(item, 17)];
    Arrays.fill(bytes, (byte) item);
    ByteBuffer.wrap(bytes).putLong(item);
    return bytes;
  }
}
