package dev.interlock.ring;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("RecordKFifo")
class RecordKFifoTest extends ConcurrentTest {
  private static final int HEADER = 4;

  @Tag("capacity")
  @ParameterizedTest
  @CsvSource({"1, 4", "3, 4", "5, 8", "100, 128"})
  void theLongestRecordFillsTheRing(int asked, int expected) {
    RecordKFifo fifo = new RecordKFifo(asked);
    assertEquals(expected, fifo.capacity());
    assertEquals(expected - HEADER, fifo.maxRecordLength());
    assertTrue(fifo.offer(new byte[expected - HEADER]));
    assertEquals(0, fifo.remainingCapacity());
    assertFalse(fifo.offer(new byte[0]));
  }

  @Tag("capacity")
  @ParameterizedTest
  @ValueSource(ints = {0, -1, (1 << 30) + 1, Integer.MAX_VALUE})
  void refusesACapacityOutOfRange(int capacity) {
    assertThrows(IllegalArgumentException.class, () -> new RecordKFifo(capacity));
    assertThrows(IllegalArgumentException.class, () -> RecordKFifo.manyToMany(capacity));
  }

  @Tag("capacity")
  @Test
  void aRecordThatCanNeverFitIsRefusedAtOnce() {
    RecordKFifo fifo = new RecordKFifo(16).named("packets");
    byte[] record = new byte[13];
    assertThrows(IllegalArgumentException.class, () -> fifo.offer(ByteBuffer.wrap(record)));
    assertThrows(IllegalArgumentException.class, () -> fifo.offer(record, 1, HOURS));
    assertThrows(IllegalArgumentException.class, () -> fifo.put(record));
    assertThrows(IllegalArgumentException.class, () -> fifo.put(ByteBuffer.wrap(record)));
    assertThrows(IllegalArgumentException.class, () -> fifo.putUninterruptibly(record));
    assertEquals(
        "A record of 13 bytes can never fit RecordKFifo \"packets\"[0 of 16 bytes used]",
        assertThrows(IllegalArgumentException.class, () -> fifo.offer(record)).getMessage());
  }

  @Tag("whole-records")
  @ParameterizedTest
  @EnumSource
  void aTargetThatIsTooSmallLeavesTheRecord(Variant variant) {
    RecordKFifo fifo = new RecordKFifo(variant.ring(16));
    assertTrue(fifo.offer(new byte[] {1, 2, 3}));
    ByteBuffer small = ByteBuffer.allocate(2);
    ByteBuffer readOnly = ByteBuffer.allocate(9).asReadOnlyBuffer();
    assertThrows(IllegalArgumentException.class, () -> fifo.poll(new byte[9], 0, 2));
    assertThrows(IllegalArgumentException.class, () -> fifo.poll(small));
    assertThrows(IllegalArgumentException.class, () -> fifo.take(small));
    assertThrows(IllegalArgumentException.class, () -> fifo.poll(readOnly));
    assertThrows(IndexOutOfBoundsException.class, () -> fifo.poll(new byte[2], 0, 3));
    assertEquals(ByteBuffer.allocate(2), small);
    assertEquals(3, b.get(fifo::nextLength));
    assertArrayEquals(new byte[] {1, 2, 3}, b.get(fifo::poll));
  }

  @Tag("whole-records")
  @Test
  void aLongRecordKeepsItsLengthWhereverItsHeaderIsSplit() {
    byte[] record = new byte[0x018283];
    new Random(1).nextBytes(record);
    for (int start = -5; start <= 0; start++) {
      RecordKFifo fifo = new RecordKFifo(Variant.ONE_TO_ONE.ring(1 << 17, start));
      assertTrue(fifo.offer(record));
      assertArrayEquals(record, fifo.poll());
    }
  }

  @Tag("fifo")
  @Tag("whole-records")
  @Tag("capacity")
  @ParameterizedTest
  @EnumSource
  void randomCallsAgreeWithAModelAcrossOverflow(Variant variant) {
    Random random = Seeded.forTest("RecordKFifo model").random(0);
    for (long overflow : Variant.OVERFLOWS) {
      RecordKFifo fifo = new RecordKFifo(variant.ring(32, overflow - random.nextInt(100)));
      Queue<byte[]> model = new ArrayDeque<>();
      for (int step = 0; step < 5_000; step++) {
        if (random.nextBoolean()) {
          addToBoth(fifo, model, random);
        } else {
          takeFromBoth(fifo, model, random);
        }
        assertEquals(bytesIn(model), fifo.size());
        assertEquals(model.isEmpty(), fifo.isEmpty());
        assertEquals(model.isEmpty() ? -1 : model.element().length, fifo.nextLength());
      }
    }
  }

  private static int bytesIn(Queue<byte[]> model) {
    return model.stream().mapToInt(record -> HEADER + record.length).sum();
  }

  private static void addToBoth(RecordKFifo fifo, Queue<byte[]> model, Random random) {
    int length = random.nextInt(random.nextBoolean() ? 4 : fifo.maxRecordLength() + 1);
    byte[] bytes = new byte[1 + length];
    random.nextBytes(bytes);
    boolean fits = bytesIn(model) + HEADER + length <= fifo.capacity();
    if (random.nextBoolean()) {
      assertEquals(fits, fifo.offer(bytes, 1, length));
    } else {
      ByteBuffer source = ByteBuffer.wrap(bytes, 1, length);
      assertEquals(fits, fifo.offer(source));
      assertEquals(fits ? 0 : length, source.remaining());
    }
    if (fits) {
      model.add(Arrays.copyOfRange(bytes, 1, bytes.length));
    }
  }

  private static void takeFromBoth(RecordKFifo fifo, Queue<byte[]> model, Random random) {
    boolean remove = random.nextBoolean();
    byte[] expected = remove ? model.poll() : model.peek();
    byte[] bytes = new byte[40];
    switch (random.nextInt(4)) {
      case 0 -> assertArrayEquals(expected, remove ? fifo.poll() : fifo.peek());
      case 1 -> {
        int length = remove ? fifo.poll(bytes, 1, 39) : fifo.peek(bytes, 1, 39);
        assertArrayEquals(expected, length < 0 ? null : Arrays.copyOfRange(bytes, 1, 1 + length));
      }
      case 2 -> {
        ByteBuffer target = ByteBuffer.wrap(bytes);
        int length = remove ? fifo.poll(target) : fifo.peek(target);
        assertArrayEquals(expected, length < 0 ? null : Arrays.copyOf(bytes, target.position()));
      }
      default -> {
        if (remove) {
          assertEquals(expected != null, fifo.skip());
        } else {
          fifo.clear();
          model.clear();
        }
      }
    }
  }

  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource
  void aProducerWaitsUntilItsWholeRecordFits(Variant variant) {
    RecordKFifo fifo = new RecordKFifo(variant.ring(16));
    Call<byte[]> take = a.queueGet(fifo::take);
    assertTrue(fifo.offer(new byte[0]));
    assertEquals(0, take.join().length);

    assertTrue(fifo.offer(new byte[1]));
    assertTrue(fifo.offer(new byte[1]));
    Call<Void> put = a.queue(() -> fifo.put(ByteBuffer.allocate(8)));
    fifo.skip();
    put.assertStillWaiting();
    fifo.skip();
    put.join();
    assertEquals(8, fifo.nextLength());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  void aCallThatGivesUpChangesNothing(Variant variant) throws InterruptedException {
    RecordKFifo fifo = new RecordKFifo(variant.ring(8));
    assertNull(fifo.poll(Timeouts.SHORT.duration));
    assertNull(fifo.poll(Timeouts.MOST_NEGATIVE.duration));
    Call<byte[]> poll = a.queueGet(() -> fifo.poll(Timeouts.LONGEST.duration));
    a.interrupt();
    poll.fails(InterruptedException.class);

    fifo.put(new byte[] {1});
    assertFalse(fifo.offer(new byte[1], Timeouts.SHORT.duration));
    ByteBuffer source = ByteBuffer.allocate(2);
    Call<Void> put = a.queue(() -> fifo.put(source));
    a.interrupt();
    put.fails(InterruptedException.class);
    assertEquals(0, source.position());
    assertArrayEquals(new byte[] {1}, fifo.take());
    assertTrue(fifo.isEmpty());
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  void aLongRecordThatGivesUpLetsInTheShortOneBehindIt() {
    RecordKFifo fifo = RecordKFifo.manyToMany(16);
    assertTrue(fifo.offer(new byte[4]));
    assertTrue(fifo.offer(new byte[4]));
    Call<Void> longPut = a.queue(() -> fifo.put(new byte[12]));
    Call<Void> shortPut = b.queue(() -> fifo.put(new byte[1]));
    fifo.skip();
    a.interrupt();
    longPut.fails(InterruptedException.class);
    shortPut.join();
  }

  @Tag("cancellation")
  @Test
  void theUninterruptibleFormsWaitOnAndKeepTheStatus() {
    RecordKFifo fifo = new RecordKFifo(4);
    Call<byte[]> take = a.queueGet(fifo::takeUninterruptibly);
    a.interrupt();
    take.assertStillWaiting();
    fifo.putUninterruptibly(new byte[0]);
    assertEquals(0, take.join().length);
    assertTrue(take.leftInterrupted());

    fifo.putUninterruptibly(new byte[0]);
    Call<Void> put = a.queue(() -> fifo.putUninterruptibly(new byte[0]));
    a.interrupt();
    put.assertStillWaiting();
    fifo.clear();
    assertTrue(put.leftInterrupted());
    assertEquals(HEADER, fifo.size());
  }

  @Tag("fifo")
  @Tag("whole-records")
  @Tag("visibility")
  @ParameterizedTest
  @EnumSource
  void everyRecordArrivesOnceAndWhole(Variant variant) {
    RecordKFifo fifo = new RecordKFifo(variant.ring(128));
    int producers = variant.threads();
    int each = 5_000;
    AtomicIntegerArray arrivals = new AtomicIntegerArray(producers * each);
    inParallel(
        2 * producers,
        index -> {
          int[] latest = new int[producers];
          ByteBuffer target = ByteBuffer.allocate(fifo.maxRecordLength());
          for (int i = 0; i < each; i++) {
            if (index < producers) {
              fifo.put(numbered(index * each + i));
            } else {
              fifo.take(target.clear());
              int number = target.getInt(0);
              assertEquals(numbered(number), target.flip());
              assertTrue(number >= latest[number / each]);
              latest[number / each] = number;
              assertEquals(1, arrivals.incrementAndGet(number));
            }
          }
        });
  }

  private static ByteBuffer numbered(int number) {
    byte[] bytes = new byte[Integer.BYTES + number % 53];
    Arrays.fill(bytes, (byte) number);
    return ByteBuffer.wrap(bytes).putInt(0, number);
  }
}
