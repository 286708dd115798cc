package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.diagnostics.AbandonedLockException;
import dev.interlock.diagnostics.DeadlockException;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.testing.DropIn;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens the objects that each released version wrote, and checks that they are whole. */
class SerializedSamplesTest {
  private static final Path SAMPLES =
      Path.of(Files.exists(Path.of("library")) ? "library" : ".", "src/test/resources/serialized");

  record Sample<T>(String name, Supplier<T> maker, Consumer<T> check) {
    @SuppressWarnings("unchecked") // A wrong type fails the check.
    void checkFile(Path file) throws IOException, ClassNotFoundException {
      try (var in = new ObjectInputStream(Files.newInputStream(file))) {
        check.accept((T) in.readObject());
      }
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** Writes this version's samples into a new directory, which is the one argument. */
  public static void main(String[] args) throws IOException {
    Path directory = Files.createDirectories(Path.of(args[0]));
    for (Sample<?> sample : samples()) {
      byte[] bytes = DropIn.serialize(sample.maker.get());
      Files.write(directory.resolve(sample.name + ".ser"), bytes, StandardOpenOption.CREATE_NEW);
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void opensAsEveryVersionWroteIt(Sample<?> sample) throws Exception {
    List<Path> files;
    try (Stream<Path> versions = Files.list(SAMPLES)) {
      files =
          versions.map(each -> each.resolve(sample.name + ".ser")).filter(Files::exists).toList();
    }
    assertFalse(files.isEmpty(), "no version has this sample");
    for (Path file : files) {
      sample.checkFile(file);
    }
  }

  static List<Sample<?>> samples() {
    return List.of(
        new Sample<>(
            "FifoSemaphore",
            () -> new FifoSemaphore(-3),
            semaphore -> {
              assertEquals(-3, semaphore.availablePermits());
              assertEquals(Integer.MAX_VALUE, semaphore.maxPermits());
              assertFalse(semaphore.isShutdown());
            }),
        new Sample<>(
            "FifoSemaphore-bounded",
            () -> {
              FifoSemaphore semaphore = FifoSemaphore.bounded(5, Waiting.PARK).named("sample");
              semaphore.acquireUninterruptibly(2);
              semaphore.shutdown();
              return semaphore;
            },
            semaphore -> {
              assertEquals("FifoSemaphore \"sample\"[3 of 5 permits, shut down]", "" + semaphore);
            }),
        new Sample<>(
            "ReentrantSleepLock",
            () -> {
              ReentrantSleepLock lock = new ReentrantSleepLock(true, Waiting.SPIN).named("sample");
              return List.of(lock, lock.newCondition());
            },
            parts -> {
              ReentrantSleepLock lock = (ReentrantSleepLock) parts.get(0);
              assertTrue(lock.isFair() && lock.toString().contains("\"sample\""));
              assertTrue(lock.tryLock());
              assertFalse(lock.hasWaiters((Condition) parts.get(1)));
            }),
        readWrite(() -> new SleepReadWriteLock().named("sample")),
        readWrite("-fair", () -> new SleepReadWriteLock(true, Waiting.PARK).named("sample"), true),
        new Sample<>(
            "SleepReadWriteLock-upgradable",
            () -> {
              SleepReadWriteLock lock = new SleepReadWriteLock().named("sample");
              return List.<Object>of(lock, lock.upgradableLock());
            },
            parts -> {
              SleepReadWriteLock lock = (SleepReadWriteLock) parts.get(0);
              assertSame(lock.upgradableLock(), parts.get(1));
              assertTrue(lock.upgradableLock().tryLock() && lock.writeLock().tryLock());
            }),
        readWrite(() -> new PhaseFairReadWriteLock().named("sample")),
        readWrite(() -> new ReaderPriorityReadWriteLock().named("sample")),
        readWrite(() -> new WriterPriorityReadWriteLock().named("sample")),
        new Sample<>(
            "BoundedBuffer",
            () -> {
              var buffer = new BoundedBuffer<>(5, true, List.of("a", "b")).named("sample");
              buffer.shutdown();
              return buffer;
            },
            buffer -> {
              assertEquals(List.of("a", "b"), List.copyOf(buffer));
              assertEquals(5, buffer.capacity());
              assertTrue(buffer.isShutdown() && buffer.toString().contains("sample"));
            }),
        new Sample<>(
            "BoundedBuffer-shrunk",
            () -> {
              var buffer = new BoundedBuffer<>(5, false, List.of("a", "b", "c"));
              buffer.resize(2);
              return buffer;
            },
            buffer -> {
              assertEquals(List.of("a", "b", "c"), List.copyOf(buffer));
              assertEquals(2, buffer.capacity());
              assertFalse(buffer.offer("d"));
            }),
        exception("DeadlockException", () -> new DeadlockException("sample")),
        exception("AbandonedLockException", () -> new AbandonedLockException("sample")),
        exception(
            "ShutdownException",
            () -> {
              BoundedBuffer<String> buffer = new BoundedBuffer<String>(1).named("sample");
              buffer.shutdown();
              return assertThrows(BoundedBuffer.ShutdownException.class, () -> buffer.add("a"));
            }));
  }

  private static Sample<List<Object>> readWrite(Supplier<ReadWriteLock> maker) {
    return readWrite("", maker, false);
  }

  private static Sample<List<Object>> readWrite(
      String variant, Supplier<ReadWriteLock> maker, boolean fair) {
    Class<?> type = maker.get().getClass();
    return new Sample<>(
        type.getSimpleName() + variant,
        () -> {
          ReadWriteLock lock = maker.get();
          return List.of(lock, lock.readLock(), lock.writeLock(), lock.writeLock().newCondition());
        },
        parts -> {
          ReadWriteLock lock = (ReadWriteLock) parts.get(0);
          assertEquals(type, lock.getClass());
          assertTrue(lock.toString().contains("\"sample\""));
          assertEquals(fair, lock instanceof SleepReadWriteLock sleep && sleep.isFair());
          assertSame(lock.readLock(), parts.get(1));
          assertSame(lock.writeLock(), parts.get(2));
          assertTrue(lock.writeLock().tryLock());
          ((Condition) parts.get(3)).signal(); // Throws if it belongs to another lock.
        });
  }

  private static Sample<Exception> exception(String name, Supplier<Exception> maker) {
    return new Sample<>(
        name,
        () -> {
          Exception exception = maker.get();
          exception.setStackTrace(new StackTraceElement[0]);
          return exception;
        },
        exception -> {
          assertEquals(name, exception.getClass().getSimpleName());
          assertTrue(exception.getMessage().contains("sample"));
        });
  }
}
