package dev.interlock.internal.local;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.interlock.testing.ConcurrentTest;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class LastingLocalTest extends ConcurrentTest {
  @SuppressWarnings("ThreadLocalUsage") // Each test begins with no cells.
  private final LastingLocal<String> local = new LastingLocal<>();

  @Test
  void aThreadGetsItsCellBackAfterOthersHaveComeAndGone() {
    Object cell = a.get(local::get);
    a.run(local::remove);
    for (int i = 0; i < 10; i++) {
      assertNotSame(cell, cellOfANew(Thread::new));
    }
    assertSame(cell, a.get(local::get));
  }

  @Test
  void threadsThatAreEqualHaveACellEach() {
    assertNotSame(cellOfANew(Twin::new), cellOfANew(Twin::new));
  }

  @Test
  void theCellOfAThreadThatHasEndedIsDroppedAsOthersArrive() {
    WeakReference<Object> cell = new WeakReference<>(cellOfANew(Thread::new));
    eventually(
        () -> {
          System.gc();
          cellOfANew(Thread::new);
          return cell.get() == null;
        });
  }

  private Object cellOfANew(Function<Runnable, Thread> factory) {
    CompletableFuture<Object> cell = new CompletableFuture<>();
    factory.apply(() -> cell.complete(local.get())).start();
    return cell.join();
  }

  private static final class Twin extends Thread {
    Twin(Runnable task) {
      super(task);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Twin;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }
}
