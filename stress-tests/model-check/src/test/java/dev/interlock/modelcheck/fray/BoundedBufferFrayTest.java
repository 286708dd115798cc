package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Action;
import dev.interlock.monitor.BoundedBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("BoundedBuffer")
final class BoundedBufferFrayTest {
  @Test
  @Tag("fifo")
  @Tag("wake-up")
  @Tag("cancellation")
  void movesEachElementOnceAndInOrder() {
    explore(
        run ->
            conveyor(new BoundedBuffer<>(run.between(1, 2), run.coin(), run.anyWaiting()))
                .transfer(run, 2, 2));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  @Tag("capacity")
  void survivesACancellationThatRacesTheGrant() {
    explore(
        run ->
            conveyor(new BoundedBuffer<>(run.between(1, 2), run.coin(), run.waiting()))
                .raceACancellation(run));
  }

  @Test
  @Tag("fairness")
  void servesConsumersInOrderWhenFair() {
    explore(
        run -> {
          BoundedBuffer<Integer> buffer = new BoundedBuffer<>(1, true, run.waiting());
          buffer.add(1);
          Crowd.gather(
                  run,
                  new Door<>(
                      "the element",
                      conveyor(buffer).take().apply(number -> {}),
                      () -> buffer.putUninterruptibly(1)))
              .assertFifo();
        });
  }

  @Test
  @Tag("fairness")
  void servesProducersInOrderWhenFair() {
    explore(
        run -> {
          BoundedBuffer<Integer> buffer = new BoundedBuffer<>(1, true, run.waiting());
          Crowd.gather(
                  run,
                  new Door<>(
                      "the place", conveyor(buffer).put().apply(1), buffer::takeUninterruptibly))
              .assertFifo();
        });
  }

  @Test
  @Tag("shutdown")
  void shutdownEndsEveryWaitAndLosesNothing() {
    explore(
        run -> {
          BoundedBuffer<Integer> buffer = new BoundedBuffer<>(1, run.coin(), run.waiting());
          List<Integer> sent = new ArrayList<>();
          List<Integer> received = new ArrayList<>();
          for (int i = 0; i < 3; i++) {
            int number = i;
            Action step =
                run.coin()
                    ? () -> {
                      buffer.put(number);
                      sent.add(number);
                    }
                    : () -> received.add(buffer.take());
            run.start(
                "thread " + i,
                () ->
                    assertThrows(
                        BoundedBuffer.ShutdownException.class,
                        () -> {
                          while (true) {
                            step.run();
                          }
                        }));
          }
          run.pause();
          buffer.shutdown();
          run.joinAll();
          buffer.drainTo(received);
          assertEquals(sent.stream().sorted().toList(), received.stream().sorted().toList());
        });
  }

  /** A producer that the first growth wakes may find the buffer shrunk again. */
  @Test
  @Tag("resize")
  @Tag("wake-up")
  void resizingStrandsNoProducerAndLetsNoneTooManyIn() {
    explore(
        run -> {
          BoundedBuffer<Integer> buffer = new BoundedBuffer<>(1, run.coin(), run.waiting());
          buffer.add(0);
          for (int i = 1; i <= 3; i++) {
            int number = i;
            run.start("producer " + i, () -> run.insist(conveyor(buffer).put().apply(number)));
          }
          run.maybeInterruptOne();
          buffer.resize(3);
          buffer.resize(1);
          run.pause();
          assertTrue(buffer.size() <= 3);
          assertEquals(0, buffer.remainingCapacity());
          buffer.resize(4);
          run.joinAll();
          assertEquals(List.of(0, 1, 2, 3), buffer.stream().sorted().toList());
        });
  }

  @Test
  @Tag("batch")
  @Tag("cancellation")
  void aTimedDrainTakesARunOfElementsOrLeavesThemToTheNextConsumer() {
    explore(
        run -> {
          BoundedBuffer<Integer> buffer = new BoundedBuffer<>(2, run.coin(), run.waiting());
          List<Integer> batch = new ArrayList<>();
          List<Integer> all = new ArrayList<>();
          run.start(
              "drainer",
              () -> {
                int moved = buffer.drainTo(batch, 2, Duration.ofMillis(1));
                assertEquals(batch.size(), moved);
              });
          run.start("taker", () -> all.add(buffer.take()));
          for (int i = 0; i < 3; i++) {
            if (run.coin()) {
              run.passTime();
            }
            buffer.put(i);
          }
          run.joinAll();
          assertTrue(batch.size() < 2 || batch.get(1) == batch.get(0) + 1, batch::toString);
          all.addAll(batch);
          buffer.drainTo(all);
          assertEquals(List.of(0, 1, 2), all.stream().sorted().toList());
        });
  }

  private static Conveyor conveyor(BoundedBuffer<Integer> buffer) {
    return Conveyor.of(buffer, buffer::putUninterruptibly, buffer::takeUninterruptibly);
  }
}
