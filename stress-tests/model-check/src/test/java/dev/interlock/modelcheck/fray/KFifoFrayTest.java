package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.ring.KFifo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KFifo")
final class KFifoFrayTest {
  @Test
  @Tag("fifo")
  @Tag("wake-up")
  @Tag("cancellation")
  void movesEachOnceAndInOrder() {
    explore(run -> conveyor(new KFifo<>(run.between(1, 2), run.anyWaiting())).transfer(run, 1, 5));
  }

  @Test
  @Tag("fifo")
  @Tag("wake-up")
  @Tag("cancellation")
  void movesEachOnceAndInOrderManyToMany() {
    explore(
        run -> conveyor(KFifo.manyToMany(run.between(1, 2), run.waiting())).transfer(run, 2, 2));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  @Tag("capacity")
  void survivesACancellationThatRacesAWakeUp() {
    explore(
        run -> conveyor(KFifo.manyToMany(run.between(1, 2), run.waiting())).raceACancellation(run));
  }

  @Test
  @Tag("capacity")
  void aThirdThreadSeesASizeInRange() {
    explore(
        run -> {
          KFifo<Integer> ring = new KFifo<>(2, run.waiting());
          run.start(
              "observer",
              () -> {
                for (int i = 0; i < 4; i++) {
                  run.pause();
                  int size = ring.size();
                  assertTrue(size >= 0 && size <= 2, "size " + size);
                }
              });
          conveyor(ring).transfer(run, 1, 5);
        });
  }

  @Test
  @Tag("fifo")
  void mixesBulkAndSingleCalls() {
    explore(
        run -> {
          KFifo<Integer> ring = new KFifo<>(run.coin() ? 2 : 4, run.waiting());
          Integer[] sent = {1, 2, 3, 4, 5, 6, 7, 8, 9};
          run.start(
              "producer",
              () -> {
                for (int next = 0; next < sent.length; ) {
                  next += ring.offer(sent, next, Math.min(run.between(0, 3), sent.length - next));
                  if (next < sent.length) {
                    ring.put(sent[next++]);
                  }
                }
              });
          List<Integer> received = new ArrayList<>();
          while (received.size() < sent.length) {
            received.add(ring.take());
            Integer[] batch = new Integer[run.between(0, 3)];
            received.addAll(Arrays.asList(batch).subList(0, ring.poll(batch, 0, batch.length)));
          }
          assertEquals(List.of(sent), received);
        });
  }

  private static Conveyor conveyor(KFifo<Integer> ring) {
    return Conveyor.of(ring, ring::putUninterruptibly, ring::takeUninterruptibly);
  }
}
