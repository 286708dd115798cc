package dev.interlock.textbook;

import static dev.interlock.textbook.Searches.assertPasses;
import static dev.interlock.textbook.machine.Program.check;
import static dev.interlock.textbook.machine.Program.until;
import static dev.interlock.textbook.machine.Program.work;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.textbook.replay.Programs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is built from semaphores. */
class PatternsTest {
  static List<Supplier<ReadWriteLock>> readWriteLocks() {
    return List.of(ReaderPriorityLock::new, NoStarvationLock::new, WriterPriorityLock::new);
  }

  @ParameterizedTest
  @MethodSource("readWriteLocks")
  void aWriterIsAlone(Supplier<ReadWriteLock> locks) {
    for (String parts : List.of("rrw", "rww")) {
      assertPasses(
          2,
          program -> {
            program.trustSpinLocks();
            ReadWriteLock lock = locks.get();
            List<Character> inside = new ArrayList<>();
            Programs.threads(
                program,
                parts.length(),
                me -> {
                  Character part = parts.charAt(me);
                  Runnable enter = part == 'r' ? lock::lockRead : lock::lockWrite;
                  Runnable leave = part == 'r' ? lock::unlockRead : lock::unlockWrite;
                  enter.run();
                  inside.add(part);
                  check(inside.size() == 1 || !inside.contains('w'), "a writer has company");
                  work();
                  inside.remove(part);
                  leave.run();
                });
          });
    }
  }

  @ParameterizedTest
  @MethodSource("readWriteLocks")
  void readersShare(Supplier<ReadWriteLock> locks) {
    assertPasses(
        2,
        program -> {
          program.trustSpinLocks();
          ReadWriteLock lock = locks.get();
          int[] entries = {0};
          Programs.threads(
              program,
              2,
              me -> {
                lock.lockRead();
                entries[0]++;
                until(() -> entries[0] == 2);
                lock.unlockRead();
              });
        });
  }

  @Test
  void aLightswitchKeepsTheRoomWhileAnyoneIsIn() {
    assertPasses(
        2,
        program -> {
          program.trustSpinLocks();
          var room = new WeakSemaphore(1);
          var group = new Lightswitch(room);
          int[] inside = {0};
          Programs.threads(
              program,
              2,
              me -> {
                group.enter();
                inside[0]++;
                work();
                inside[0]--;
                group.leave();
              });
          program.thread(
              "stranger",
              () -> {
                room.acquire();
                work();
                check(inside[0] == 0, "the room was free with somebody in it");
                room.release();
              });
        });
  }

  @ParameterizedTest
  @CsvSource({"2, 3, 2", "3, 1, 1"})
  void twoTurnstileBarrierLetsNobodyLeaveEarly(int parties, int rounds, int preemptions) {
    assertPasses(
        preemptions,
        program -> {
          program.trustSpinLocks();
          Programs.rounds(program, parties, rounds, new TwoTurnstileBarrier(parties)::await);
        });
  }

  @ParameterizedTest
  @CsvSource({"2, 2, 2", "3, 1, 1"})
  void preloadedBarrierLetsNobodyLeaveEarly(int parties, int rounds, int preemptions) {
    assertPasses(
        preemptions,
        program -> {
          program.trustSpinLocks();
          Programs.rounds(program, parties, rounds, new PreloadedBarrier(parties)::await);
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSignalWakesTheLongestWaiterAloneAndSignalAllWakesAll(boolean all) {
    assertPasses(
        1,
        program -> {
          program.trustSpinLocks();
          var lock = new SleepLock();
          var condition = new ConditionVariable(lock);
          List<Integer> waiting = new ArrayList<>();
          Set<Integer> signalled = new HashSet<>();
          Programs.threads(
              program,
              2,
              me -> {
                lock.lock();
                if (waiting.isEmpty()) {
                  condition.signal(); // Finds nobody, and must not be remembered.
                }
                waiting.add(me);
                condition.await();
                check(signalled.remove(me), "woken out of turn");
                lock.unlock();
              });
          program.thread(
              "signaller",
              () -> {
                until(() -> waiting.size() == 2);
                while (!waiting.isEmpty()) {
                  lock.lock();
                  do {
                    signalled.add(waiting.remove(0));
                  } while (all && !waiting.isEmpty());
                  if (all) {
                    condition.signalAll();
                  } else {
                    condition.signal();
                  }
                  lock.unlock();
                }
              });
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void boundedBufferDeliversEachItemOnce(int capacity) {
    assertPasses(
        2,
        program -> {
          program.trustSpinLocks();
          var buffer = new BoundedBuffer<Integer>(capacity);
          Programs.delivery(program, buffer::put, buffer::take);
        });
  }

  @Test
  void boundedBufferKeepsOrderAndHoldsExactlyItsCapacity() {
    assertPasses(
        2,
        program -> {
          program.trustSpinLocks();
          var buffer = new BoundedBuffer<Integer>(2);
          int[] puts = {0};
          int[] takes = {0};
          program.thread(
              "producer",
              () -> {
                for (int i = 0; i < 4; i++) {
                  buffer.put(i);
                  check(++puts[0] - takes[0] <= 2, "over capacity");
                }
              });
          program.thread(
              "consumer",
              () -> {
                until(() -> puts[0] >= 2);
                for (int i = 0; i < 4; i++) {
                  takes[0]++;
                  assertEquals(i, buffer.take());
                }
              });
        });
  }
}
