package dev.interlock.ring;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.ring.ByteKFifo.Region;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("ByteKFifo")
class ByteKFifoTest extends ConcurrentTest {
  @Tag("capacity")
  @ParameterizedTest
  @CsvSource({"1, 1", "3, 4", "100, 128"})
  void roundsTheCapacityUpAndFillsEveryByte(int asked, int expected) {
    for (ByteKFifo fifo : List.of(new ByteKFifo(asked), ByteKFifo.manyToMany(asked))) {
      assertEquals(expected, fifo.capacity());
      assertEquals(expected, fifo.offer(new byte[200], 0, 200));
      assertEquals(0, fifo.offer(new byte[1], 0, 1));
    }
  }

  @Tag("capacity")
  @ParameterizedTest
  @ValueSource(ints = {0, -1, (1 << 30) + 1, Integer.MAX_VALUE})
  void refusesACapacityOutOfRange(int capacity) {
    assertThrows(IllegalArgumentException.class, () -> new ByteKFifo(capacity));
  }

  @Tag("capacity")
  @Test
  void aWrappedArrayIsUsedUpToAPowerOfTwoAndNoFurther() {
    byte[] storage = new byte[100];
    byte[] ones = new byte[200];
    Arrays.fill(ones, (byte) 1);
    ByteKFifo fifo = ByteKFifo.wrap(storage);
    assertEquals(64, fifo.capacity());
    assertEquals(64, fifo.offer(ones, 0, 200));
    assertEquals(50, fifo.skip(50));
    assertEquals(50, fifo.offer(ones, 0, 200));
    assertArrayEquals(Arrays.copyOf(Arrays.copyOf(ones, 64), 100), storage);
  }

  @Tag("capacity")
  @Test
  void aWrappedBufferIsUsedFromItsPositionAndLeftAlone() {
    ByteBuffer storage = ByteBuffer.allocateDirect(100).position(10).limit(30);
    ByteKFifo fifo = ByteKFifo.wrapManyToMany(storage, Waiting.PARK);
    assertEquals(16, fifo.capacity());
    assertEquals(1, fifo.offer(new byte[] {7}, 0, 1));
    assertEquals(7, storage.get(10));
    assertEquals(List.of(10, 30), List.of(storage.position(), storage.limit()));
    storage.limit(0);
    assertEquals(15, fifo.offer(new byte[20], 0, 20));
  }

  @Test
  void refusesBadArgumentsAndChangesNothing() {
    ByteBuffer readOnly = ByteBuffer.allocate(8).asReadOnlyBuffer();
    assertThrows(IllegalArgumentException.class, () -> ByteKFifo.wrap(new byte[0]));
    assertThrows(IllegalArgumentException.class, () -> ByteKFifo.wrap(readOnly));
    assertThrows(NullPointerException.class, () -> new ByteKFifo(8, null));
    ByteKFifo fifo = ByteKFifo.manyToMany(16).named("audio");
    assertEquals(8, fifo.offer(readOnly.duplicate()));
    assertThrows(IndexOutOfBoundsException.class, () -> fifo.offer(new byte[4], 2, 3));
    assertThrows(IndexOutOfBoundsException.class, () -> fifo.poll(new byte[4], -1, 1));
    assertThrows(IllegalArgumentException.class, () -> fifo.poll(readOnly));
    assertThrows(IllegalArgumentException.class, () -> fifo.skip(-1));
    assertEquals("ByteKFifo \"audio\"[8 of 16 bytes used]", fifo.toString());
  }

  @Tag("fifo")
  @Tag("capacity")
  @ParameterizedTest
  @EnumSource
  void randomCallsAgreeWithAModelAcrossOverflow(Variant variant) {
    Random random = Seeded.forTest("ByteKFifo model").random(0);
    List<ByteKFifo> fifos = new ArrayList<>(List.of(ByteKFifo.wrap(ByteBuffer.allocateDirect(40))));
    for (long overflow : Variant.OVERFLOWS) {
      fifos.add(new ByteKFifo(variant.ring(1, overflow - random.nextInt(100))));
      fifos.add(new ByteKFifo(variant.ring(32, overflow - random.nextInt(100))));
    }
    for (ByteKFifo fifo : fifos) {
      ByteBuffer model =
          ByteBuffer.allocate(fifo.capacity()); // Holds the bytes up to its position.
      for (int step = 0; step < 2_000; step++) {
        int length = random.nextInt(fifo.capacity() + 2);
        if (random.nextBoolean()) {
          addToBoth(fifo, model, length, random);
        } else {
          takeFromBoth(fifo, model, length, random);
        }
        assertEquals(model.position(), fifo.size());
        assertEquals(model.position() == 0, fifo.isEmpty());
        assertEquals(model.remaining(), fifo.remainingCapacity());
      }
    }
  }

  private static void addToBoth(ByteKFifo fifo, ByteBuffer model, int length, Random random) {
    byte[] bytes = new byte[1 + length];
    random.nextBytes(bytes);
    int count = Math.min(length, model.remaining());
    switch (random.nextInt(3)) {
      case 0 -> assertEquals(count, fifo.offer(bytes, 1, length));
      case 1 -> {
        ByteBuffer source = ByteBuffer.wrap(bytes, 1, length);
        assertEquals(count, fifo.offer(source));
        assertEquals(1 + count, source.position());
      }
      default -> {
        try (Region region = fifo.writableRegion()) {
          assertEquals(model.hasRemaining(), region.buffer().hasRemaining());
          count = Math.min(length, region.buffer().remaining());
          region.buffer().put(bytes, 1, count);
          region.commit(count);
        }
      }
    }
    model.put(bytes, 1, count);
  }

  private static void takeFromBoth(ByteKFifo fifo, ByteBuffer model, int length, Random random) {
    byte[] bytes = new byte[1 + length];
    int count = Math.min(length, model.position());
    boolean remove = random.nextBoolean();
    switch (random.nextInt(4)) {
      case 0 ->
          assertEquals(count, remove ? fifo.poll(bytes, 1, length) : fifo.peek(bytes, 1, length));
      case 1 -> {
        ByteBuffer target = ByteBuffer.wrap(bytes, 1, length);
        assertEquals(count, remove ? fifo.poll(target) : fifo.peek(target));
        assertEquals(1 + count, target.position());
      }
      case 2 -> {
        try (Region region = fifo.readableRegion()) {
          assertEquals(model.position() > 0, region.buffer().hasRemaining());
          count = Math.min(length, region.buffer().remaining());
          region.buffer().get(bytes, 1, count);
          region.commit(remove ? count : 0);
        }
      }
      default -> {
        if (remove) {
          assertEquals(count, fifo.skip(length));
          model.flip().position(count).compact();
        } else {
          fifo.clear();
          model.clear();
        }
        return;
      }
    }
    assertEquals(model.slice(0, count), ByteBuffer.wrap(bytes, 1, count));
    model.flip().position(remove ? count : 0).compact();
  }

  @Tag("fifo")
  @Test
  void staysRightPastFourGibibytes() {
    ByteKFifo fifo = new ByteKFifo(1 << 20);
    byte[] mark = new byte[3];
    for (long passed = 0; passed < 5L << 30; passed += mark.length) {
      try (Region region = fifo.writableRegion()) {
        region.commit(region.buffer().remaining());
      }
      passed += fifo.skip(Integer.MAX_VALUE);
      byte[] expected = {(byte) (passed >> 20), (byte) (passed >> 28), 7};
      assertEquals(3, fifo.offer(expected, 0, 3));
      assertEquals(3, fifo.size());
      assertEquals(3, fifo.poll(mark, 0, 3));
      assertArrayEquals(expected, mark);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRegionCommitsInPartsAndNeverBeyondItself(Variant variant) {
    ByteKFifo fifo = new ByteKFifo(variant.ring(8, 3));
    Region ended;
    try (Region region = fifo.writableRegion()) {
      ended = region;
      assertEquals(5, region.buffer().remaining());
      region.commit(2);
      assertEquals(2, fifo.size());
      assertThrows(IllegalArgumentException.class, () -> region.commit(4));
      assertThrows(IllegalArgumentException.class, () -> region.commit(-1));
      region.commit(1);
    }
    ended.close();
    assertThrows(IllegalStateException.class, () -> ended.commit(1));
    try (Region region = fifo.readableRegion()) {
      assertTrue(region.buffer().isReadOnly());
      assertEquals(3, region.buffer().remaining());
    }
    assertEquals(3, fifo.size());
  }

  @Test
  void aCallWithinARegionIsRefusedAndChangesNothing() {
    ByteKFifo fifo = new ByteKFifo(8);
    try (Region region = fifo.writableRegion()) {
      assertThrows(ConcurrentModificationException.class, () -> fifo.offer(new byte[1], 0, 1));
      region.commit(8);
    }
    assertEquals(8, fifo.size());
  }

  @Test
  void aRegionHoldsItsEndAndOnlyThat() {
    ByteKFifo fifo = ByteKFifo.manyToMany(8);
    Call<Integer> offer;
    try (Region region = fifo.writableRegion()) {
      offer = a.queueGet(() -> fifo.offer(new byte[] {2}, 0, 1));
      assertThrows(IllegalMonitorStateException.class, () -> fifo.offer(new byte[1], 0, 1));
      b.fails(IllegalMonitorStateException.class, region::close);
      region.buffer().put((byte) 1);
      region.commit(1);
      assertEquals(1, b.get(() -> fifo.peek(new byte[8], 0, 8)));
      assertFalse(offer.isDone());
    }
    assertEquals(1, offer.join());
    byte[] bytes = new byte[2];
    assertEquals(2, fifo.poll(bytes, 0, 2));
    assertArrayEquals(new byte[] {1, 2}, bytes);
  }
}
