package dev.interlock;

import static dev.interlock.testing.SmallPool.WORKERS;
import static dev.interlock.testing.SmallPool.assertNotStarvedBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.Rcu;
import dev.interlock.ring.ByteKFifo;
import dev.interlock.ring.RecordKFifo;
import dev.interlock.testing.Action;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.SmallPool;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BrokenBarrierException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Which waits let a pool grow, for the classes whose contract suite does not ask. */
@SuppressWarnings({
  "LockNotBeforeTry",
  "WaitNotInLoop"
}) // A throw fails the test; no wake-up is spurious.
class ForkJoinPoolTest extends ConcurrentTest {
  private static final int WAITS = 2 * WORKERS;

  private boolean open;

  @ParameterizedTest
  @EnumSource
  void guardsAtTheDoor(Waiting waiting) {
    Monitor monitor = new Monitor(waiting);
    assertNotStarvedBy(
        () -> {
          monitor.enterWhen(() -> open);
          monitor.leave();
        },
        opening(monitor));
  }

  @ParameterizedTest
  @EnumSource
  void guardsInside(Waiting waiting) {
    Monitor monitor = new Monitor(waiting);
    assertNotStarvedBy(
        () -> {
          monitor.enter();
          monitor.waitFor(() -> open);
          monitor.leave();
        },
        opening(monitor));
  }

  private Action opening(Monitor monitor) {
    return () -> {
      monitor.enter();
      open = true;
      monitor.leave();
    };
  }

  @ParameterizedTest
  @EnumSource
  void hoareConditions(Waiting waiting) {
    HoareMonitor monitor = new HoareMonitor(waiting);
    HoareMonitor.Condition opened = monitor.newCondition();
    assertNotStarvedBy(
        () -> {
          monitor.enter();
          if (!open) {
            opened.await();
          }
          opened.signalAndLeave();
        },
        () -> {
          monitor.enter();
          open = true;
          opened.signal();
          monitor.leave();
        });
  }

  @ParameterizedTest
  @EnumSource
  void channels(Waiting waiting) {
    WaitChannels<String> channels = new WaitChannels<>(waiting);
    SleepLock lock = new SleepLock();
    assertNotStarvedBy(
        () -> {
          lock.lock();
          if (!open) {
            channels.sleep("open", lock);
          }
          lock.unlock();
        },
        () -> {
          lock.lock();
          open = true;
          channels.wakeup("open");
          lock.unlock();
        });
  }

  @ParameterizedTest
  @EnumSource
  @SuppressWarnings("MustBeClosedChecker") // It is closed at once.
  void rendezvous(Waiting waiting) {
    Rendezvous<String, Integer> all = Rendezvous.recipe(Map.of("any", WAITS + 1)).build(waiting);
    Action meet = () -> all.meet("any", 0).close();
    assertNotStarvedBy(meet, meet);
  }

  @ParameterizedTest
  @EnumSource
  void records(Waiting waiting) {
    RecordKFifo ring = RecordKFifo.manyToMany(64, waiting);
    assertNotStarvedBy(
        ring::take,
        () -> {
          for (int i = 0; i < WAITS; i++) {
            ring.put(new byte[1]);
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  void byteReaders(Waiting waiting) {
    ByteKFifo ring = ByteKFifo.manyToMany(16, waiting);
    assertNotStarvedBy(
        () -> assertEquals(0, ring.inputStream().read()),
        () -> ring.outputStream().write(new byte[WAITS]));
  }

  @ParameterizedTest
  @EnumSource
  void byteWriters(Waiting waiting) {
    ByteKFifo ring = ByteKFifo.manyToMany(2, waiting);
    assertNotStarvedBy(
        () -> ring.outputStream().write(new byte[3]),
        () -> ring.inputStream().readNBytes(3 * WAITS));
  }

  @Test
  @SuppressWarnings("MustBeClosedChecker") // Another call of the same actor closes it.
  void aGracePeriodDoesNotGrowThePool() {
    Rcu<Integer> rcu = new Rcu<>(0, retired -> {});
    Hold section = a.get(rcu::enter);
    try (SmallPool pool = SmallPool.thatGrows()) {
      Call<Void> first = pool.start(rcu::synchronize).untilParked();
      Call<Void> second = pool.start(rcu::synchronize).untilParked();
      a.run(section::close);
      first.join();
      second.join();
      assertEquals(WORKERS, pool.workersStarted());
    }
  }

  @Test
  void aBarrierInAParallelStream() throws Exception {
    ForkedJvm.run(
        List.of("-Djava.util.concurrent.ForkJoinPool.common.parallelism=2"), ParallelStream.class);
  }

  static final class ParallelStream {
    public static void main(String[] arguments) {
      Barrier barrier = new Barrier(WAITS);
      assertEquals(
          0 + 1 + 2 + 3, IntStream.range(0, WAITS).parallel().map(i -> cross(barrier)).sum());
    }

    private static int cross(Barrier barrier) {
      try {
        return barrier.awaitUninterruptibly();
      } catch (BrokenBarrierException e) {
        throw new AssertionError(e);
      }
    }
  }
}
