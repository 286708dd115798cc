package dev.interlock;

import static dev.interlock.testing.Eventually.letPass;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.lock.SleepLock;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Timeouts;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Date;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Sets the wall clock during {@code awaitUntil}, in a copy of the library that reads a stand-in.
 */
@SuppressWarnings({"JavaUtilDate", "WaitNotInLoop"}) // One awaitUntil is what is under test.
class ClockStepTest extends ConcurrentTest {
  private static final long HOUR = Duration.ofHours(1).toMillis();

  private final long start = System.currentTimeMillis() + HOUR;

  @Test
  void aClockThatIsSetBackProlongsTheWait() throws Exception {
    Clock.set(start, start - HOUR);
    Call<Boolean> waiter = awaitUntil(start + 1);
    letPass(Timeouts.SHORT.duration);
    LockSupport.unpark(a.thread());
    waiter.assertStillWaiting();
    moveTo(start + 1);
    assertFalse(waiter.join());
  }

  @Test
  void aClockThatIsSetForwardEndsTheWait() throws Exception {
    Clock.set(start, start);
    Call<Boolean> waiter = awaitUntil(start + HOUR);
    waiter.until( // The one way to park that the system ends when its clock is set.
        () ->
            Stream.of(a.thread().getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("parkUntil")));
    moveTo(start + HOUR);
    assertFalse(waiter.join());
  }

  private void moveTo(long millis) {
    Clock.set(millis, millis);
    LockSupport.unpark(a.thread()); // The system knows nothing of the stand-in.
  }

  private Call<Boolean> awaitUntil(long date) throws Exception {
    Lock lock =
        (Lock) new Rewiring().loadClass(SleepLock.class.getName()).getConstructor().newInstance();
    assertTrue(a.get(() -> lock.tryLock() && !(lock instanceof SleepLock)));
    return a.queueGet(() -> lock.newCondition().awaitUntil(new Date(date)));
  }

  /** Stands in for {@link System}. */
  public static final class Clock {
    private static final AtomicLong next = new AtomicLong();
    private static volatile long later;

    private Clock() {}

    static void set(long nextReading, long laterReadings) {
      later = laterReadings;
      next.set(nextReading);
    }

    public static long currentTimeMillis() {
      long reading = next.getAndSet(0);
      return reading == 0 ? later : reading;
    }

    public static long nanoTime() {
      return System.nanoTime();
    }
  }

  /** Loads the library anew, with {@link Clock} in each class that reads the wall clock. */
  private static final class Rewiring extends ClassLoader {
    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      ClassLoader tests = ClockStepTest.class.getClassLoader();
      if (!name.startsWith("dev.interlock.") || name.equals(Clock.class.getName())) {
        return tests.loadClass(name);
      }
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try (InputStream in = tests.getResourceAsStream(name.replace('.', '/') + ".class")) {
        String file = new String(in.readAllBytes(), ISO_8859_1);
        if (file.contains("currentTimeMillis")) {
          file = file.replace(constant(System.class), constant(Clock.class));
        }
        return defineClass(name, file.getBytes(ISO_8859_1), 0, file.length());
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }

    /** Returns a class's name as a class file has it, after two bytes of length. */
    private static String constant(Class<?> type) {
      return "\0" + (char) type.getName().length() + type.getName().replace('.', '/');
    }
  }
}
