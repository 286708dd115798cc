package dev.interlock.readwrite;

import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.HoldableLock;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("SeqLock")
class SeqLockTest extends ConcurrentTest {
  private final SeqLock lock = new SeqLock().named("point");
  private final HoldableLock write = lock.writeLock();
  private final AtomicInteger runs = new AtomicInteger();
  private int x;
  private int y;

  /** The forms of reading that wait as long as it takes. */
  enum Form {
    OBJECT,
    LONG,
    INT,
    DOUBLE,
    INTERRUPTIBLY,
    TIMED;

    int read(SeqLock lock, IntSupplier function) throws InterruptedException {
      return switch (this) {
        case OBJECT -> lock.read(function::getAsInt);
        case LONG -> (int) lock.readLong(function::getAsInt);
        case INT -> lock.readInt(function);
        case DOUBLE -> (int) lock.readDouble(function::getAsInt);
        case INTERRUPTIBLY -> lock.readInterruptibly(function::getAsInt);
        case TIMED -> lock.tryRead(function::getAsInt, Timeouts.LONGEST.duration).orElseThrow();
      };
    }
  }

  @Nested
  class Writers extends LockContract {
    Writers() {
      super(() -> new SeqLock().writeLock(), OWNED, PARKS, DROP_IN);
    }
  }

  @Tag("consistency")
  @Tag("optimism")
  @ParameterizedTest
  @EnumSource
  void aStampIsValidOnlyIfNoWriteOverlapsIt(LockForm form) {
    long before = lock.beginRead();
    assertTrue(lock.validate(before));
    assertFalse(lock.validate(0));
    assertTrue(a.get(() -> form.acquire(write)));
    long during = lock.beginRead();
    assertFalse(lock.validate(before) || lock.validate(during));
    a.run(write::unlock);
    assertFalse(lock.validate(before) || lock.validate(during));
    assertTrue(lock.validate(lock.beginRead()));
  }

  @Tag("consistency")
  @Tag("optimism")
  @ParameterizedTest
  @EnumSource
  void aTornResultIsDiscarded(Form form) throws InterruptedException {
    assertEquals(0, form.read(lock, this::differenceTornOnce));
    assertEquals(2, runs.get());
  }

  @Tag("consistency")
  @ParameterizedTest
  @EnumSource
  void whatATornReadThrowsIsDiscarded(Form form) throws InterruptedException {
    IntSupplier checked =
        () -> {
          assertEquals(0, differenceTornOnce());
          return x;
        };
    assertEquals(1, form.read(lock, checked));
  }

  @Tag("consistency")
  @ParameterizedTest
  @EnumSource
  void whatAValidReadThrowsReachesTheCaller(Form form) {
    assertThrows(ArithmeticException.class, () -> form.read(lock, () -> runs.addAndGet(1) / x));
    assertEquals(1, runs.get());
  }

  @Tag("progress")
  @ParameterizedTest
  @EnumSource
  void aReaderThatIsAlwaysOverlappedTakesTheLockWithoutInvalidatingOthers(Form form)
      throws InterruptedException {
    long[] stamp = {0};
    IntSupplier overlapped =
        () -> {
          stamp[0] = lock.beginRead();
          if (!a.get(this::tryToWrite)) {
            assertEquals(8, lock.readInt(() -> x));
            assertThrows(IllegalMonitorStateException.class, write::unlock);
          }
          return runs.incrementAndGet();
        };
    assertEquals(9, form.read(lock, overlapped));
    assertTrue(lock.validate(stamp[0]));
    assertTrue(a.get(this::tryToWrite));
  }

  @Tag("progress")
  @ParameterizedTest
  @EnumSource
  void aReaderSleepsThroughALongWriteAndFreesTheLockIfItThrows(Form form) {
    a.run(write::lock);
    Call<Integer> reader = b.queueGet(() -> form.read(lock, () -> runs.incrementAndGet() / x));
    a.run(write::unlock);
    reader.fails(ArithmeticException.class);
    assertEquals(1, runs.get());
    assertTrue(tryToWrite());
  }

  @Tag("ownership")
  @ParameterizedTest
  @EnumSource
  void theWriterReadsItsOwnWrites(Form form) {
    a.run(write::lock);
    a.run(() -> x = -7);
    assertEquals(-7, a.get(() -> form.read(lock, () -> x)));
    assertFalse(b.get(this::tryToWrite));
  }

  @Tag("cancellation")
  @Test
  void aReadCanGiveUp() throws InterruptedException {
    assertEquals(Optional.of(0), lock.tryRead(() -> x));
    a.run(write::lock);
    assertEquals(Optional.empty(), lock.tryRead(() -> x));
    assertEquals(Optional.empty(), lock.tryRead(() -> x, Timeouts.SHORT.duration));
    assertEquals(Optional.empty(), lock.tryRead(() -> x, Timeouts.MOST_NEGATIVE.duration));
    for (Form form : new Form[] {Form.INTERRUPTIBLY, Form.TIMED}) {
      Call<Integer> reader = b.queueGet(() -> form.read(lock, () -> x));
      b.interrupt();
      reader.fails(InterruptedException.class);
    }
    Call<Integer> patient = b.queueGet(() -> lock.read(() -> x));
    b.interrupt();
    a.run(write::unlock);
    assertTrue(patient.leftInterrupted());
    assertEquals(0, patient.join());
  }

  @Tag("ownership")
  @Test
  void refusedCallsInvalidateNoReader() {
    long stamp = lock.beginRead();
    assertMentions(assertThrows(IllegalMonitorStateException.class, write::unlock), "point");
    assertThrows(NullPointerException.class, () -> lock.write(null));
    assertThrows(NullPointerException.class, () -> lock.read(null));
    assertThrows(NullPointerException.class, () -> lock.readLong(null));
    assertThrows(NullPointerException.class, () -> lock.tryRead(() -> null));
    assertTrue(lock.validate(stamp));
  }

  @Test
  void aWriteThatThrowsUnlocks() {
    assertThrows(ArithmeticException.class, () -> lock.write(() -> x = 1 / y));
    assertTrue(lock.validate(lock.beginRead()));
    assertTrue(a.get(this::tryToWrite));
  }

  @Test
  void resultsComeBackUnchanged() {
    assertNull(lock.read(() -> null));
    assertSame(runs, lock.read(() -> runs));
    assertEquals(Long.MIN_VALUE + 1, lock.readLong(() -> Long.MIN_VALUE + 1));
    assertEquals(-0.0, lock.readDouble(() -> -0.0));
    assertEquals(Math.PI, lock.readDouble(() -> Math.PI));
  }

  @Tag("consistency")
  @Tag("visibility")
  @Tag("progress")
  @Test
  void readersAmongBusyWritersSeeOnlyWholeWrites() {
    int rounds = 20_000;
    inParallel(
        4,
        index -> {
          for (int i = 0; i < rounds; i++) {
            if (index < 2) {
              lock.write(this::move);
            } else {
              assertEquals(0, lock.readInt(() -> x - y));
            }
          }
        });
    assertEquals(2 * rounds, x);
  }

  private int differenceTornOnce() {
    int seen = x;
    if (runs.incrementAndGet() == 1) {
      a.run(() -> lock.write(this::move));
    }
    return y - seen;
  }

  private boolean tryToWrite() {
    if (!write.tryLock()) {
      return false;
    }
    move();
    write.unlock();
    return true;
  }

  private void move() {
    x++;
    y++;
  }
}
