package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.fork;
import static dev.interlock.modelcheck.weak.Run.join;
import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.modelcheck.weak.WeakMemory;
import java.io.InterruptedIOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every buffer and ring must pass. Each number stands for plain data written before it. */
@ExtendWith(WeakMemory.class)
abstract class PipeScenarios {
  private final int[] written = new int[8];

  /** Returns one with room for very few numbers, which is many-to-many if it must be. */
  abstract Pipe newPipe(boolean shared);

  @Test
  @Tag("fifo")
  @Tag("visibility")
  @Tag("wake-up")
  void passesDataAndWakesBothEnds() throws Throwable {
    stream(newPipe(oneOf(false, false, true)), oneOf(1, 2, 5), Form.INTERRUPTIBLE);
  }

  @Test
  @Tag("fifo")
  @Tag("visibility")
  void passesDataBetweenEndsThatPoll() throws Throwable {
    stream(newPipe(/* shared= */ false), 5, Form.TRY);
  }

  final void stream(Pipe pipe, int count, Form form) throws Throwable {
    together(
        () -> {
          for (int number = 1; number <= count; number++) {
            send(pipe, number, form);
          }
        },
        () -> {
          for (int number = 1; number <= count; number++) {
            assertEquals(number, receive(pipe, form));
          }
        });
  }

  @Test
  @Tag("visibility")
  @Tag("wake-up")
  void twoProducersShareAnEnd() throws Throwable {
    Pipe pipe = newPipe(/* shared= */ true);
    together(
        () -> {
          int sum = 0;
          for (int i = 0; i < 4; i++) {
            sum += receive(pipe, Form.INTERRUPTIBLE);
          }
          assertEquals(1 + 2 + 3 + 4, sum);
        },
        () -> sendTwo(pipe, 1),
        () -> sendTwo(pipe, 3));
  }

  private void sendTwo(Pipe pipe, int first) throws Exception {
    send(pipe, first, Form.INTERRUPTIBLE);
    send(pipe, first + 1, oneOf(Form.INTERRUPTIBLE, Form.TRY, Form.TIMED));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void aConsumerThatGivesUpTakesNothingAndStrandsNobody() throws Throwable {
    Pipe pipe = newPipe(/* shared= */ true);
    int[] taken = new int[2];
    Thread quitter =
        fork(
            () -> {
              try {
                taken[0] = pipe.take(Form.anyThatMayGiveUp());
              } catch (InterruptedException | InterruptedIOException gaveUp) {
                taken[0] = 0;
              }
            });
    Thread stayer = fork(() -> taken[1] = receive(pipe, Form.INTERRUPTIBLE));
    pause();
    send(pipe, 1, Form.INTERRUPTIBLE);
    quitter.interrupt();
    join(quitter);
    if (taken[0] != 0) {
      send(pipe, 2, Form.INTERRUPTIBLE);
    }
    join(stayer);
    assertEquals(taken[0] + 1, taken[1]);
  }

  private void send(Pipe pipe, int number, Form form) throws Exception {
    written[number] = number;
    while (!pipe.put(number, form)) {
      pause();
    }
  }

  private int receive(Pipe pipe, Form form) throws Exception {
    int number = pipe.take(form);
    for (; number == 0; number = pipe.take(form)) {
      pause();
    }
    assertEquals(number, written[number]);
    return number;
  }
}
