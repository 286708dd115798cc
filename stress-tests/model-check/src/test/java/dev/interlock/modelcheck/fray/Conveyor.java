package dev.interlock.modelcheck.fray;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A blocking queue of numbers, and the scenarios that all such queues share. */
record Conveyor(int capacity, IntFunction<Wait> put, Function<Consumer<Integer>, Wait> take) {
  private static final int PER_PRODUCER = 100;

  static Conveyor of(
      BlockingQueue<Integer> queue,
      Consumer<Integer> putUninterruptibly,
      Callable<Integer> takeUninterruptibly) {
    return new Conveyor(
        queue.remainingCapacity(),
        number ->
            new Wait(
                () -> putUninterruptibly.accept(number),
                () -> queue.put(number),
                timeout -> queue.offer(number, timeout.toNanos(), NANOSECONDS),
                () -> queue.offer(number)),
        receiver ->
            Wait.of(
                receiver,
                takeUninterruptibly,
                queue::take,
                timeout -> queue.poll(timeout.toNanos(), NANOSECONDS),
                queue::poll));
  }

  /** Each number arrives once, and each consumer gets each producer's numbers in order. */
  void transfer(Run run, int threadsOnEachSide, int numbersEach) throws Exception {
    List<Integer> sent = new ArrayList<>();
    List<Integer> received = new ArrayList<>();
    for (int thread = 0; thread < threadsOnEachSide; thread++) {
      int first = thread * PER_PRODUCER;
      run.start(
          "producer " + thread,
          () -> {
            for (int number = first; number < first + numbersEach; number++) {
              run.insist(put.apply(number));
              sent.add(number);
            }
          });
      run.start(
          "consumer " + thread,
          () -> {
            Map<Integer, Integer> latest = new HashMap<>();
            for (int i = 0; i < numbersEach; i++) {
              run.insist(
                  take.apply(
                      number -> {
                        Integer previous = latest.put(number / PER_PRODUCER, number);
                        assertTrue(
                            previous == null || previous < number, number + " after " + previous);
                        received.add(number);
                      }));
            }
          });
    }
    run.maybeInterruptOne();
    run.joinAll();
    assertEquals(sent.stream().sorted().toList(), received.stream().sorted().toList());
    assertFalse(run.attempt(Form.TRY, take.apply(number -> {})).succeeded(), "one too many");
  }

  /**
   * A consumer or a producer gives up just as it could go on. Those behind it must get its turn.
   */
  void raceACancellation(Run run) throws Exception {
    Wait putOne = put.apply(1);
    Wait takeOne = take.apply(number -> assertEquals(1, number));
    boolean consumersWait = run.coin();
    for (int i = consumersWait ? 1 : capacity; i > 0; i--) {
      run.attempt(Form.UNINTERRUPTIBLE, putOne);
    }
    if (!consumersWait) {
      run.attempt(Form.UNINTERRUPTIBLE, takeOne);
    }
    // The one element, or the one free place, is as good as a lock.
    Wait undo = consumersWait ? putOne : takeOne;
    Quitters.raceTheGrant(
        run,
        new Door<>(
            "it", consumersWait ? takeOne : putOne, () -> run.attempt(Form.UNINTERRUPTIBLE, undo)));
  }
}
