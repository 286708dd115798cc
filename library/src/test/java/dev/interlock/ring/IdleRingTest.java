package dev.interlock.ring;

import static dev.interlock.testing.Eventually.letPass;
import static dev.interlock.testing.SmallPool.assertNotStarvedBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Action;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Threads;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What it costs to wait on a ring that is slow or idle. */
class IdleRingTest extends ConcurrentTest {
  private static final int ROUNDS = 8;

  /** A timer would end a park three times in this long. */
  private static final Duration PAUSE = Duration.ofMillis(10);

  @ParameterizedTest
  @EnumSource
  void aSlowConsumerParksOnceForEachElement(Variant variant) throws Exception {
    KFifo<Integer> fifo = new KFifo<>(variant.ring(4));
    assertRests(fifo::take, () -> fifo.add(1));
    RecordKFifo records = new RecordKFifo(variant.ring(8));
    assertRests(records::take, () -> records.put(new byte[1]));
    ByteKFifo bytes = new ByteKFifo(variant.ring(4));
    assertRests(bytes.inputStream()::read, () -> bytes.outputStream().write(1));
  }

  @ParameterizedTest
  @EnumSource
  void aSlowProducerParksOnceForEachElement(Variant variant) throws Exception {
    KFifo<Integer> fifo = new KFifo<>(variant.ring(1));
    fifo.add(0);
    assertRests(() -> fifo.put(1), fifo::remove);
  }

  @ParameterizedTest
  @EnumSource
  void onlyTheFirstWaitAfterABurstMayNeedATimer(Variant variant) throws Exception {
    KFifo<Integer> fifo = new KFifo<>(variant.ring(4));
    for (int i = 0; i < 10_000; i++) {
      fifo.add(i);
      fifo.remove();
    }
    Call<Integer> first = a.queueGet(fifo::take);
    fifo.add(1);
    first.join();
    assertRests(fifo::take, () -> fifo.add(1));
  }

  @ParameterizedTest
  @EnumSource
  void callsThatWaitForAViewsTurnLetAPoolGrow(Variant variant) {
    ByteKFifo bytes = new ByteKFifo(variant.ring(4));
    assertNotStarvedBy(bytes.inputStream()::read, () -> bytes.outputStream().write(new byte[8]));
    assertNotStarvedBy(
        () -> bytes.outputStream().write(1), () -> bytes.inputStream().readNBytes(4));
  }

  @Test
  void callsThatWaitInLineLetAPoolGrow() {
    KFifo<Integer> fifo = KFifo.manyToMany(4);
    assertNotStarvedBy(fifo::take, () -> fifo.addAll(List.of(1, 2, 3, 4)));
    fifo.addAll(List.of(1, 2, 3, 4));
    assertNotStarvedBy(() -> fifo.put(5), fifo::clear);
  }

  private void assertRests(Action wait, Action serve) throws Exception {
    long parks = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Call<Long> call = a.queueGet(() -> Threads.timesParkedIn(wait));
      call.until(() -> a.thread().getState() == Thread.State.WAITING);
      letPass(PAUSE);
      assertEquals(Thread.State.WAITING, a.thread().getState());
      serve.run();
      parks += call.join();
    }
    assertTrue(parks <= 2 * ROUNDS, parks + " parks"); // A left-over permit adds one to a wait.
  }
}
