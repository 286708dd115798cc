package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.testing.Eventually;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Threads;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A hundred virtual threads on two carriers go through each {@link Workload}, beside an unrelated
 * one. A thread that spins for something whose holder has no carrier would stop them all.
 */
@Timeout(120)
class FewCarriersTest {
  @ParameterizedTest
  @EnumSource
  void allThreadsMakeProgress(Waiting waiting) throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need JDK 21");
    ForkedJvm.run(
        List.of(
            "-Djdk.virtualThreadScheduler.parallelism=2",
            "-Djdk.virtualThreadScheduler.maxPoolSize=2"),
        Program.class,
        waiting.name());
  }

  @Test
  void everySynchronizerHasAWorkload() throws Exception {
    Set<Class<?>> synchronizers =
        LibraryClasses.exported().stream()
            .filter(type -> type.getEnclosingClass() == null)
            .filter(type -> !type.getPackageName().matches("dev\\.interlock(\\.diagnostics)?"))
            .collect(Collectors.toSet());
    assertEquals(
        synchronizers,
        Workload.all(Waiting.ADAPTIVE).stream().map(Workload::type).collect(Collectors.toSet()));
  }

  static final class Program {
    private static final int BYSTANDER_STEPS = 5;

    public static void main(String[] arguments) throws Exception {
      Waiting waiting = Waiting.valueOf(arguments[0]);
      Seeded seeded = Seeded.forTest("few carriers");
      Thread.setDefaultUncaughtExceptionHandler(
          (thread, thrown) -> {
            thrown.printStackTrace();
            Runtime.getRuntime().halt(1);
          });
      for (Workload workload : Workload.all(waiting)) {
        System.out.println(workload.type().getSimpleName());
        // A hundred waiters that never park make every hand-off slow.
        int rounds = workload.rounds() / (waiting == Waiting.SPIN ? 10 : 1);
        for (long steps = 0; steps < BYSTANDER_STEPS; ) {
          steps += run(workload, rounds, seeded);
        }
      }
    }

    /** Returns how many steps the unrelated thread made while the others ran. */
    private static long run(Workload workload, int rounds, Seeded seeded) throws Exception {
      ThreadFactory factory = Threads.virtual();
      CountDownLatch running = new CountDownLatch(Workload.THREADS);
      AtomicLong done = new AtomicLong();
      for (int i = 0; i < Workload.THREADS; i++) {
        int index = i;
        Random random = seeded.random(index);
        Runnable work =
            () -> {
              for (int round = 0; round < rounds; round++) {
                try {
                  workload.round().run(index, random);
                } catch (Exception e) {
                  throw new AssertionError(e);
                }
                done.incrementAndGet();
              }
              running.countDown();
            };
        factory.newThread(work).start();
      }
      AtomicLong steps = new AtomicLong();
      Runnable bystander =
          () -> {
            while (running.getCount() > 0) {
              steps.incrementAndGet();
              LockSupport.parkNanos(100_000);
            }
          };
      factory.newThread(bystander).start();
      long before = 0;
      while (!running.await(Eventually.LIMIT.toNanos(), TimeUnit.NANOSECONDS)) {
        if (done.get() == before) {
          throw new AssertionError(running.getCount() + " threads have stopped");
        }
        before = done.get();
      }
      return steps.get();
    }
  }
}
