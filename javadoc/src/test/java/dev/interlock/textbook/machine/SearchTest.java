package dev.interlock.textbook.machine;

import static dev.interlock.textbook.Searches.assertFails;
import static dev.interlock.textbook.Searches.assertPasses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.textbook.SpinLock;
import dev.interlock.textbook.WeakSemaphore;
import dev.interlock.textbook.replay.Programs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchTest {
  @ParameterizedTest
  @CsvSource({"0, 2", "1, 6", "2, 14", "3, 18", "4, 20", "9, 20"})
  void runsEachInterleavingWithinTheBoundOnce(int preemptions, int interleavings) {
    List<StringBuilder> orders = new ArrayList<>();
    Search.Result result =
        Search.explore(
            program -> {
              StringBuilder order = new StringBuilder();
              orders.add(order);
              Programs.threads(
                  program,
                  2,
                  me -> {
                    for (int i = 0; i < 3; i++) {
                      Program.work();
                      order.append(me);
                    }
                  });
            },
            preemptions);
    assertEquals(interleavings, result.schedules());
    assertEquals(interleavings, orders.stream().map(String::valueOf).distinct().count());
  }

  @Test
  void aLostUpdateNeedsOnePreemption() {
    Consumer<Program> race =
        program -> {
          Shared<Integer> count = new Shared<>(0);
          int[] done = {0};
          Programs.threads(
              program,
              2,
              me -> {
                count.set(count.get() + 1);
                Program.check(++done[0] == count.peek(), "lost");
              });
        };
    assertPasses(0, race);
    assertFails("lost", 1, race);
    assertEquals(Search.explore(race, 1), Search.explore(race, 3));
  }

  @Test
  void triesEveryWaiter() {
    Set<Integer> woken = new HashSet<>();
    assertPasses(
        0,
        program -> {
          WeakSemaphore semaphore = new WeakSemaphore(0);
          List<Integer> asked = new ArrayList<>();
          List<Integer> served = new ArrayList<>();
          Programs.threads(
              program,
              3,
              me -> {
                asked.add(me);
                semaphore.acquire();
                served.add(me);
                woken.add(asked.indexOf(served.get(0)));
                semaphore.release();
              });
          program.thread(
              "releaser",
              () -> {
                Program.until(() -> asked.size() == 3);
                semaphore.release();
              });
        });
    assertEquals(Set.of(0, 1, 2), woken);
  }

  @Test
  void aSpinThatNobodyEndsIsAFailure() {
    assertFails(
        "nobody is left to wake B",
        1,
        program -> {
          SpinLock lock = new SpinLock();
          Programs.threads(program, 2, me -> lock.lock());
        });
  }

  @Test
  void anEndlessRunIsAFailure() {
    assertFails(
        "the run does not end",
        0,
        program ->
            program.thread(
                "A",
                () -> {
                  while (true) {
                    Program.work();
                  }
                }));
  }

  @Test
  void aFailedSearchLeavesNoThreadBehind() throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    assertFails(
        "nobody is left to wake A or B",
        0,
        program ->
            Programs.threads(
                program,
                2,
                me -> {
                  threads.add(Thread.currentThread());
                  Machine.suspend();
                }));
    for (Thread thread : threads) {
      thread.join(30_000);
      assertFalse(thread.isAlive());
    }
  }
}
