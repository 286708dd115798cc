package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.modelcheck.explore.Action;
import dev.interlock.monitor.BoundedBuffer;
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

  private static Conveyor conveyor(BoundedBuffer<Integer> buffer) {
    return Conveyor.of(buffer, buffer::putUninterruptibly, buffer::takeUninterruptibly);
  }
}
