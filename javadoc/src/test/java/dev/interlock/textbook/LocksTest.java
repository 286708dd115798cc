package dev.interlock.textbook;

import static dev.interlock.textbook.Searches.assertPasses;
import static dev.interlock.textbook.machine.Program.check;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.textbook.replay.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bottom layers are searched with a switch at every step, under their spin locks too. */
class LocksTest {
  @ParameterizedTest
  @CsvSource({"2, 2, 3", "3, 1, 2"})
  void spinLockExcludes(int threads, int rounds, int preemptions) {
    assertPasses(
        preemptions,
        program -> {
          var lock = new SpinLock();
          Programs.exclusion(program, threads, rounds, me -> lock.lock(), me -> lock.unlock());
        });
  }

  @Test
  void petersonLockExcludesRoundAfterRound() {
    assertPasses(
        3,
        program -> {
          var lock = new PetersonLock();
          Programs.exclusion(program, 2, 2, lock::lock, lock::unlock);
        });
  }

  @Test
  void aWakeupReachesEverySleeper() {
    assertPasses(
        2,
        program -> {
          var lock = new SpinLock();
          var channel = new Channel(lock);
          boolean[] ready = {false};
          Programs.threads(
              program,
              2,
              me -> {
                lock.lock();
                if (!ready[0]) {
                  channel.sleep();
                }
                check(ready[0], "woken for nothing");
                lock.unlock();
              });
          program.thread(
              "waker",
              () -> {
                lock.lock();
                ready[0] = true;
                channel.wakeup();
                lock.unlock();
              });
        });
  }

  @Test
  void sleepLockExcludes() {
    assertPasses(
        2,
        program -> {
          var lock = new SleepLock();
          Programs.exclusion(program, 3, 1, me -> lock.lock(), me -> lock.unlock());
        });
  }

  @Test
  void sleepLockRefusesMisuseAndIsNoneTheWorse() {
    assertPasses(
        2,
        program -> {
          var lock = new SleepLock();
          Programs.exclusion(
              program,
              2,
              1,
              me -> {
                assertThrows(IllegalMonitorStateException.class, lock::unlock);
                lock.lock();
                assertThrows(IllegalMonitorStateException.class, lock::lock);
              },
              me -> lock.unlock());
        });
  }

  @ParameterizedTest
  @CsvSource({"2, 2, 2", "3, 1, 2"})
  void weakSemaphoreOfOnePermitExcludes(int threads, int rounds, int preemptions) {
    assertPasses(
        preemptions,
        program -> {
          var semaphore = new WeakSemaphore(1);
          Programs.exclusion(
              program, threads, rounds, me -> semaphore.acquire(), me -> semaphore.release());
        });
  }

  @ParameterizedTest
  @CsvSource({"2, 2, 2", "3, 1, 2"})
  void morrisMutexExcludes(int threads, int rounds, int preemptions) {
    assertPasses(
        preemptions,
        program -> {
          program.trustSpinLocks();
          var mutex = new MorrisMutex();
          Programs.exclusion(program, threads, rounds, me -> mutex.lock(), me -> mutex.unlock());
        });
  }

  @ParameterizedTest
  @CsvSource({"2, 2, 2", "3, 1, 2"})
  void fifoSemaphoreOfOnePermitExcludes(int threads, int rounds, int preemptions) {
    assertPasses(
        preemptions,
        program -> {
          program.trustSpinLocks();
          var semaphore = new FifoSemaphore(1);
          Programs.exclusion(
              program, threads, rounds, me -> semaphore.acquire(), me -> semaphore.release());
        });
  }
}
