package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.ring.RecordKFifo;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("RecordKFifo")
final class RecordKFifoFrayTest {
  /** With its header, it does not divide the capacity, so records wrap at every offset. */
  private static final int LENGTH = 3;

  private static final int HEADER = 4;

  @Test
  @Tag("fifo")
  @Tag("whole-records")
  @Tag("wake-up")
  @Tag("cancellation")
  void movesEachOnceAndInOrder() {
    explore(
        run ->
            conveyor(new RecordKFifo(8 * run.between(1, 2), run.anyWaiting())).transfer(run, 1, 5));
  }

  @Test
  @Tag("fifo")
  @Tag("whole-records")
  @Tag("wake-up")
  @Tag("cancellation")
  void movesEachOnceAndInOrderManyToMany() {
    explore(
        run ->
            conveyor(RecordKFifo.manyToMany(8 * run.between(1, 2), run.waiting()))
                .transfer(run, 2, 2));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  @Tag("capacity")
  void survivesACancellationThatRacesAWakeUp() {
    explore(
        run ->
            conveyor(RecordKFifo.manyToMany(8 * run.between(1, 2), run.waiting()))
                .raceACancellation(run));
  }

  private static Conveyor conveyor(RecordKFifo ring) {
    return new Conveyor(
        ring.capacity() / (HEADER + LENGTH),
        number -> {
          byte[] record = encode(number);
          return new Wait(
              () -> ring.putUninterruptibly(record),
              () -> ring.put(record),
              timeout -> ring.offer(record, timeout),
              () -> ring.offer(record));
        },
        receiver ->
            Wait.<byte[]>of(
                record -> receiver.accept(decode(record)),
                ring::takeUninterruptibly,
                ring::take,
                ring::poll,
                ring::poll));
  }

  private static byte[] encode(int number) {
    byte[] record = new byte[LENGTH];
    Arrays.fill(record, (byte) number);
    return record;
  }

  private static int decode(byte[] record) {
    assertArrayEquals(encode(record[0]), record);
    return record[0];
  }
}
