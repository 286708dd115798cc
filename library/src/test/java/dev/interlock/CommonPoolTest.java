package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.testing.Action;
import dev.interlock.testing.ForkedJvm;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A worker of the common pool takes holds in one task, and closes them in a later one. */
@SuppressWarnings("MustBeClosedChecker") // The holds outlast their task.
class CommonPoolTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void holdsOutlastTheErasingOfThreadLocals(boolean checked) throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "the common pool of JDK 17 erases nothing");
    ForkedJvm.run(
        List.of(
            "-Djava.util.concurrent.ForkJoinPool.common.parallelism=1",
            "-Dinterlock.checked=" + checked),
        Program.class);
  }

  static final class Program {
    private static final ThreadLocal<String> MARK = new ThreadLocal<>();

    public static void main(String[] arguments) {
      List<String> reclaimed = new CopyOnWriteArrayList<>();
      Rcu<String> rcu = new Rcu<>("old", reclaimed::add);
      SleepReadWriteLock readWrite = new SleepReadWriteLock();
      HoldableLock read = (HoldableLock) readWrite.readLock();
      KeyedLock<String> keys = new KeyedLock<>();
      KeyedReadWriteLock.View file = new KeyedReadWriteLock<String>().forKey("f");
      GroupLock<String> groups = new GroupLock<>();
      List<Hold> holds = new ArrayList<>();

      Thread worker = get(Thread::currentThread);
      run(
          () -> {
            holds.addAll(
                List.of(rcu.enter(), rcu.enter(), read.hold(), keys.hold("k"), groups.hold("g")));
            holds.add(file.readLock().hold());
            MARK.set("not erased");
          });
      eventually(() -> worker.getState() != Thread.State.RUNNABLE && get(MARK::get) == null);
      assertSame(worker, get(Thread::currentThread));

      try (Rcu.Section<String> section = rcu.enter()) {
        rcu.publish("new");
        run(() -> holds.forEach(Hold::close));
        assertEquals(List.of(), reclaimed, "reclaimed under the reader of " + section.get());
      }
      assertEquals(List.of("old"), reclaimed);
      run(() -> assertThrows(IllegalMonitorStateException.class, read::unlock));
      assertTrue(readWrite.writeLock().tryLock());
      assertFalse(keys.isLocked("k"));
      assertEquals(0, file.getReadLockCount());
      assertEquals(0, groups.getOccupancy());
    }

    private static void run(Action action) {
      get(
          () -> {
            action.run();
            return null;
          });
    }

    /** Unlike a join of the pool's own tasks, this never runs the task in the calling thread. */
    private static <T> T get(Callable<T> task) {
      CompletableFuture<T> result = new CompletableFuture<>();
      ForkJoinPool.commonPool()
          .execute(
              () -> {
                try {
                  result.complete(task.call());
                } catch (Throwable failure) {
                  result.completeExceptionally(failure);
                }
              });
      eventually(result::isDone);
      return result.join();
    }
  }
}
