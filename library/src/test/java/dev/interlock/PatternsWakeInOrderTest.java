package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.testing.Action;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Threads;
import dev.interlock.testing.Worker;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** On one carrier, virtual threads run in the order in which they were woken. */
@SuppressWarnings("MustBeClosedChecker") // Some holds are closed at once.
class PatternsWakeInOrderTest {
  private static final int WAITERS = 29;

  enum Scenario {
    KEYS_ARE_FREED,
    GROUP_ENTERS,
    CHANNEL_WAKES,
    GROUP_FORMS
  }

  @ParameterizedTest
  @EnumSource
  void oldestFirst(Scenario scenario) throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need JDK 21");
    ForkedJvm.run(
        List.of("-Djdk.virtualThreadScheduler.parallelism=1"), Program.class, scenario.name());
  }

  static final class Program {
    public static void main(String[] arguments) {
      switch (Scenario.valueOf(arguments[0])) {
        case KEYS_ARE_FREED -> {
          KeyedLock<Integer> lock = new KeyedLock<>();
          List<Integer> keys = IntStream.range(0, WAITERS).boxed().toList();
          Hold[] all = new Hold[1];
          check(
              () -> all[0] = lock.holdAll(keys),
              index -> lock.hold(index * 12 % WAITERS).close(),
              () -> all[0].close());
        }
        case GROUP_ENTERS -> {
          GroupLock<String> lock = new GroupLock<>();
          check(
              lock.forGroup("east")::lock,
              index -> lock.hold("west").close(),
              lock.forGroup("east")::unlock);
        }
        case CHANNEL_WAKES -> {
          WaitChannels<String> channels = new WaitChannels<>();
          SleepLock lock = new SleepLock();
          check(
              () -> {},
              index -> {
                try (Hold hold = lock.hold()) {
                  channels.sleep("key", lock);
                }
              },
              () -> channels.wakeup("key"));
        }
        case GROUP_FORMS -> {
          Rendezvous<Integer, String> three =
              Rendezvous.recipe(Map.of(0, 10, 1, 10, 2, 10)).build();
          check(() -> {}, index -> three.meet(index % 3).close(), () -> three.meet(2).close());
        }
      }
    }

    private static void check(Action before, Worker wait, Action wakeAll) {
      CountDownLatch queued = new CountDownLatch(1);
      startAndLetPark(
          () -> {
            before.run();
            queued.await();
            wakeAll.run();
          });
      List<Integer> order = new CopyOnWriteArrayList<>();
      for (int i = 0; i < WAITERS; i++) {
        int index = i;
        startAndLetPark(
            () -> {
              wait.run(index);
              order.add(index);
            });
      }
      queued.countDown();
      eventually(() -> order.size() == WAITERS);
      assertEquals(IntStream.range(0, WAITERS).boxed().toList(), order);
    }

    private static void startAndLetPark(Action action) {
      Runnable task =
          () -> {
            try {
              action.run();
            } catch (Exception e) {
              throw new AssertionError(e);
            }
          };
      Thread thread = Threads.virtual().newThread(task);
      thread.start();
      eventually(() -> thread.getState() == Thread.State.WAITING);
    }
  }
}
