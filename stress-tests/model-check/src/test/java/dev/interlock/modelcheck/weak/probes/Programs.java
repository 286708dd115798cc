package dev.interlock.modelcheck.weak.probes;

import static dev.interlock.modelcheck.weak.Run.fork;
import static dev.interlock.modelcheck.weak.Run.join;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.modelcheck.weak.Run.Action;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Programs that are right or wrong for one reason each. */
public final class Programs {
  private final Cell flag = new Cell();
  private int data;
  private Object leaked;

  void releaseAndAcquire() throws Throwable {
    pass(() -> flag.store("release", 1), () -> flag.load("acquire") == 1);
  }

  void noRelease() throws Throwable {
    pass(() -> flag.store("opaque", 1), () -> flag.load("acquire") == 1);
  }

  void noAcquire() throws Throwable {
    pass(() -> flag.store("release", 1), () -> flag.load("opaque") == 1);
  }

  void updateContinuesARelease() throws Throwable {
    fork(
        () -> {
          await(() -> flag.load("opaque") == 1);
          int unused = (int) Cell.VALUE.getAndAddAcquire(flag, 1);
        });
    pass(() -> flag.store("release", 1), () -> flag.load("acquire") == 2);
  }

  void storeEndsARelease() throws Throwable {
    fork(
        () -> {
          await(() -> flag.load("opaque") == 1);
          flag.store("opaque", 2);
        });
    pass(() -> flag.store("release", 1), () -> flag.load("acquire") == 2);
  }

  void failedCompareReleasesNothing() throws Throwable {
    Cell other = new Cell();
    pass(
        () -> other.store("opaque", Cell.VALUE.compareAndSet(flag, 7, 8) ? 2 : 1),
        () -> other.load("opaque") == 1 && flag.load("volatile") == 0);
  }

  void updatesAreAtomic() throws Throwable {
    Action add =
        () -> {
          int seen;
          do {
            seen = flag.load("opaque");
          } while ((int) Cell.VALUE.compareAndExchangeRelease(flag, seen, seen + 1) != seen);
        };
    together(add, add, add);
    assertEquals(3, flag.load("plain"));
  }

  void storeStoreFenceLeavesALoadBehind() throws Throwable {
    together(
        () -> {
          assertEquals(0, data);
          VarHandle.storeStoreFence();
          flag.store("opaque", 1);
        },
        () -> {
          await(() -> flag.load("acquire") == 1);
          data = 1;
        });
  }

  void loadLoadFenceLetsAStoreAhead() throws Throwable {
    together(
        () -> {
          data = 1;
          flag.store("release", 1);
        },
        () -> {
          await(() -> flag.load("opaque") == 1);
          VarHandle.loadLoadFence();
          data = 2;
        });
  }

  void startAndJoin() {
    data = 1;
    join(fork(() -> data++));
    assertEquals(2, data);
  }

  void interrupt() {
    Thread reader =
        fork(
            () -> {
              await(() -> Thread.interrupted());
              assertEquals(1, data);
            });
    data = 1;
    reader.interrupt();
  }

  void unparkOrdersNothing() {
    Thread reader =
        fork(
            () -> {
              while (flag.load("opaque") == 0) {
                LockSupport.parkNanos(this, 1_000);
              }
              assertEquals(1, data);
            });
    data = 1;
    LockSupport.unpark(reader);
    flag.store("opaque", 1);
  }

  void fencedWakeUp() throws Throwable {
    sleepAndWake("volatile");
  }

  void unfencedWakeUp() throws Throwable {
    sleepAndWake("release");
  }

  private void sleepAndWake(String stores) throws Throwable {
    Cell sleeping = new Cell();
    Thread sleeper = Thread.currentThread();
    together(
        () -> {
          sleeping.store(stores, 1);
          while (flag.load("volatile") == 0) {
            LockSupport.park(this);
          }
        },
        () -> {
          flag.store(stores, 1);
          if (sleeping.load("volatile") == 1) {
            LockSupport.unpark(sleeper);
          }
        });
  }

  void endlessSpin() {
    await(() -> flag.load("volatile") == 1);
  }

  private static final class Frozen {
    final int[][] values = {{1}};
  }

  private static final class Unfrozen {
    int[][] values = {{1}};
  }

  void finalField() throws Throwable {
    together(
        () -> leak(new Frozen()),
        () -> assertEquals(1, leaked instanceof Frozen seen ? seen.values[0][0] : 1));
  }

  void fieldThatIsNotFinal() throws Throwable {
    together(
        () -> leak(new Unfrozen()),
        () -> assertEquals(1, leaked instanceof Unfrozen seen ? seen.values[0][0] : 1));
  }

  void finalFieldOrdersNothingElse() throws Throwable {
    pass(() -> leak(new Frozen()), () -> leaked instanceof Frozen seen && seen.values != null);
  }

  private void leak(Object object) {
    leaked = object;
  }

  void arrayCopy() throws Throwable {
    long[] array = new long[4];
    together(() -> System.arraycopy(new long[2], 0, array, 1, 2), () -> array[2]++);
  }

  void bufferCopy() throws Throwable {
    copyBeside(2);
  }

  void bufferCopyOfOtherBytes() throws Throwable {
    copyBeside(3);
  }

  private static void copyBeside(int index) throws Throwable {
    ByteBuffer buffer = ByteBuffer.allocate(4);
    ByteBuffer view = buffer.slice(index, 1).asReadOnlyBuffer();
    together(() -> buffer.put(1, new byte[2], 0, 2), () -> view.get(0, new byte[1], 0, 1));
  }

  void atomic() throws Throwable {
    AtomicBoolean done = new AtomicBoolean();
    pass(() -> done.set(true), () -> done.get());
  }

  void future() throws Throwable {
    CompletableFuture<String> done = new CompletableFuture<>();
    pass(() -> done.complete(""), () -> done.isDone());
  }

  void sameKey() throws Throwable {
    Map<String, String> map = new ConcurrentHashMap<>();
    pass(() -> map.put("a", ""), () -> map.containsKey("a"));
  }

  void otherKey() throws Throwable {
    Map<String, String> map = new ConcurrentHashMap<>();
    pass(() -> map.put("a", ""), () -> map.get("b") == null && !map.isEmpty());
  }

  synchronized void monitor() {
    data++;
  }

  private void pass(Action signal, BooleanSupplier signalled) throws Throwable {
    together(
        () -> {
          data = 1;
          signal.run();
        },
        () -> {
          await(signalled);
          assertEquals(1, data);
        });
  }

  private static void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      pause();
    }
  }
}
