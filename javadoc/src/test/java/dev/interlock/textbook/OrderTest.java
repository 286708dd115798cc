package dev.interlock.textbook;

import static dev.interlock.textbook.Searches.assertPasses;
import static dev.interlock.textbook.machine.Program.check;
import static dev.interlock.textbook.machine.Program.until;
import static dev.interlock.textbook.machine.Program.work;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.textbook.machine.Role;
import dev.interlock.textbook.replay.Programs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who goes first. A is inside, B comes and waits, C comes, and then A leaves. */
class OrderTest {
  private record Part(Runnable enter, Runnable leave) {}

  @Test
  void fifoSemaphoreServesInOrder() {
    assertEquals(
        Set.of("ABC"),
        orders(
            () -> {
              var semaphore = new FifoSemaphore(1);
              return Collections.nCopies(3, new Part(semaphore::acquire, semaphore::release));
            }));
  }

  @Test
  void weakSemaphoreServesInAnyOrder() {
    assertEquals(
        Set.of("ABC", "ACB"),
        orders(
            () -> {
              var semaphore = new WeakSemaphore(1);
              return Collections.nCopies(3, new Part(semaphore::acquire, semaphore::release));
            }));
  }

  @Test
  void twoPermitsAdmitTwoAndNoMore() {
    for (boolean fifo : List.of(false, true)) {
      assertPasses(
          1,
          program -> {
            program.trustSpinLocks();
            var weak = new WeakSemaphore(2);
            var ordered = new FifoSemaphore(2);
            Part part =
                fifo
                    ? new Part(ordered::acquire, ordered::release)
                    : new Part(weak::acquire, weak::release);
            int[] entries = {0};
            int[] inside = {0};
            Programs.threads(
                program,
                3,
                me -> {
                  part.enter().run();
                  entries[0]++;
                  check(++inside[0] <= 2, "three are inside");
                  until(() -> entries[0] >= 2);
                  work();
                  inside[0]--;
                  part.leave().run();
                });
          });
    }
  }

  @Test
  void withReaderPriorityAReaderPassesAWaitingWriter() {
    assertEquals(Set.of("ACB"), orders(ReaderPriorityLock::new, "rwr"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rwr", "wrw", "wwr", "www"})
  void withNoStarvationNobodyPasses(String parts) {
    assertEquals(Set.of("ABC"), orders(NoStarvationLock::new, parts));
  }

  @Test
  void withWriterPriorityAWriterPassesAWaitingReaderAndIsNotPassed() {
    assertEquals(Set.of("ACB"), orders(WriterPriorityLock::new, "wrw"));
    assertEquals(Set.of("ABC"), orders(WriterPriorityLock::new, "rwr"));
    assertEquals(Set.of("ABC"), orders(WriterPriorityLock::new, "wwr"));
  }

  private static Set<String> orders(Supplier<ReadWriteLock> locks, String parts) {
    return orders(
        () -> {
          ReadWriteLock lock = locks.get();
          Part reader = new Part(lock::lockRead, lock::unlockRead);
          Part writer = new Part(lock::lockWrite, lock::unlockWrite);
          return parts.chars().mapToObj(part -> part == 'r' ? reader : writer).toList();
        });
  }

  /** Returns every order of entry that the search meets. */
  private static Set<String> orders(Supplier<List<Part>> cast) {
    List<StringBuilder> orders = new ArrayList<>();
    assertPasses(
        2,
        program -> {
          program.trustSpinLocks();
          List<Part> parts = cast.get();
          List<Role> roles = new ArrayList<>();
          StringBuilder order = new StringBuilder();
          orders.add(order);
          roles.add(
              program.thread(
                  "A",
                  () -> {
                    parts.get(0).enter().run();
                    order.append("A");
                    until(() -> roles.get(2).hasSlept() || roles.get(2).isFinished());
                    parts.get(0).leave().run();
                  }));
          roles.add(
              program.thread(
                  "B",
                  () -> {
                    until(() -> !order.isEmpty());
                    visit(parts.get(1), "B", order);
                  }));
          roles.add(
              program.thread(
                  "C",
                  () -> {
                    until(roles.get(1)::hasSlept);
                    visit(parts.get(2), "C", order);
                  }));
        });
    return Set.copyOf(orders.stream().map(String::valueOf).toList());
  }

  private static void visit(Part part, String name, StringBuilder order) {
    part.enter().run();
    order.append(name);
    part.leave().run();
  }
}
