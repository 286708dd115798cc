package dev.interlock.textbook;

import static dev.interlock.textbook.Searches.assertPasses;
import static dev.interlock.textbook.machine.Program.check;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.textbook.machine.Machine;
import dev.interlock.textbook.machine.Shared;
import dev.interlock.textbook.replay.Programs;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is built from two counters. */
class CountersTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void kfifoDeliversInOrderAsItWrapsAround(int capacity) {
    assertPasses(
        2,
        program -> {
          var ring = new KFifo<Integer>(capacity);
          program.thread(
              "producer",
              () -> {
                for (int i = 0; i < 3; i++) {
                  while (!ring.offer(i)) {
                    Machine.spin();
                  }
                }
              });
          program.thread(
              "consumer",
              () -> {
                for (int i = 0; i < 3; i++) {
                  Optional<Integer> item = ring.poll();
                  while (item.isEmpty()) {
                    Machine.spin();
                    item = ring.poll();
                  }
                  assertEquals(Optional.of(i), item);
                }
                assertEquals(Optional.empty(), ring.poll());
              });
        });
  }

  @Test
  void kfifoHoldsExactlyItsCapacity() {
    var ring = new KFifo<Integer>(4);
    assertEquals(
        List.of(true, true, true, true, false), Stream.of(1, 2, 3, 4, 5).map(ring::offer).toList());
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "2, 2"})
  void seqLockNeverReturnsHalfAWrite(int writers, int preemptions) {
    assertPasses(
        preemptions,
        program -> {
          var lock = new SeqLock();
          var left = new Shared<>(0);
          var right = new Shared<>(0);
          int[] writes = {0};
          Programs.threads(
              program,
              writers,
              me -> {
                lock.write(
                    () -> {
                      left.set(left.get() + 1);
                      right.set(right.get() + 1);
                    });
                writes[0]++;
              });
          program.thread(
              "reader",
              () -> {
                int before = writes[0];
                List<Integer> pair = lock.read(() -> List.of(left.get(), right.get()));
                assertEquals(pair.get(0), pair.get(1), "torn");
                check(pair.get(0) >= before, "stale");
              });
        });
  }
}
