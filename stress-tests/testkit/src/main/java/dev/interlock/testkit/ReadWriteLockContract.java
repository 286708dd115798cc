package dev.interlock.testkit;

import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * What a {@link ReadWriteLock} must do. The suite includes {@link LockContract} for each pair of
 * sides that exclude each other, and {@link ConditionContract} for the write lock if it has {@link
 * Trait#CONDITIONS}.
 *
 * <pre>{@code
 * class ReadWriteLockTest extends ReadWriteLockContract {
 *   ReadWriteLockTest() {
 *     super(ReentrantReadWriteLock::new, Trait.REENTRANT, Trait.OWNED);
 *   }
 * }
 * }</pre>
 */
public abstract class ReadWriteLockContract extends Suite {
  private final Supplier<? extends ReadWriteLock> factory;
  private ReadWriteLock lock;
  private Lock read;
  private Lock write;

  /**
   * Tests a read-write lock.
   *
   * @param factory makes a new, free lock
   * @param traits what the lock promises
   */
  protected ReadWriteLockContract(Supplier<? extends ReadWriteLock> factory, Trait... traits) {
    super(traits);
    this.factory = factory;
  }

  @BeforeEach
  final void createLock() {
    lock = factory.get();
    read = lock.readLock();
    write = lock.writeLock();
  }

  @Nested
  final class WriterAgainstWriter extends LockContract {
    WriterAgainstWriter() {
      super(() -> factory.get().writeLock(), ReadWriteLockContract.this.traitsBut());
    }
  }

  @Nested
  final class ReaderBehindWriter extends LockContract {
    ReaderBehindWriter() {
      super(
          factory,
          ReadWriteLock::writeLock,
          ReadWriteLock::readLock,
          ReadWriteLockContract.this.traitsBut(FIFO));
    }
  }

  @Nested
  final class WriterBehindReader extends LockContract {
    WriterBehindReader() {
      super(
          factory,
          ReadWriteLock::readLock,
          ReadWriteLock::writeLock,
          ReadWriteLockContract.this.traitsBut(FIFO, CONDITIONS));
    }
  }

  @Nested
  final class Conditions extends ConditionContract {
    Conditions() {
      super(() -> factory.get().writeLock(), ReadWriteLockContract.this.traitsBut());
    }

    @BeforeAll
    void skipWithoutConditions() {
      needs(CONDITIONS);
    }
  }

  @Tag("sharing")
  @Tag("exclusion")
  @Test
  final void readersShareAndTheLastOneOutLetsTheWriterIn() {
    for (LockForm form : forms()) {
      assertTrue(a.get(() -> form.acquire(read)), "a free lock was refused");
      assertTrue(b.get(() -> form.acquire(read)), "a reader kept another out");
      Call<Void> writer = queue(c, write::lock);
      a.run(read::unlock);
      writer.assertStillWaiting();
      b.run(read::unlock);
      writer.join();
      assertFalse(
          a.get(() -> form.isTry() && form.acquire(read, Timeouts.ZERO)),
          "a reader got in beside a writer");
      c.run(write::unlock);
    }
    assertFree();
  }

  @Tag("sharing")
  @Tag("wake-up")
  @Test
  final void allReadersBehindTheLastWriterEnterTogether() {
    needs(DROP_IN);
    a.run(write::lock);
    List<Actor> readers = List.of(b, c, d);
    List<Call<Void>> calls = readers.stream().map(reader -> queue(reader, read::lock)).toList();
    a.run(write::unlock);
    calls.forEach(Call::join);
    assertQuery(3, "getReadLockCount");
    readers.forEach(reader -> reader.run(read::unlock));
    assertFree();
  }

  @Tag("reentrancy")
  @Test
  final void aNestedReadPassesAQueuedWriter() {
    needs(REENTRANT);
    a.run(read::lock);
    Call<Void> writer = queue(b, write::lock);
    List<LockForm> forms = forms();
    forms.forEach(form -> assertTrue(a.get(() -> form.acquire(read)), form + " refused a reader"));
    a.run(() -> assertQuery(forms.size() + 1, "getReadHoldCount"));
    forms.forEach(form -> a.run(read::unlock));
    writer.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
  }

  @Tag("downgrade")
  @Test
  final void aDowngradeLetsInReadersButNoWriter() {
    needs(REENTRANT);
    needs(DROP_IN);
    a.run(write::lock);
    Call<Void> reader = queue(b, read::lock);
    a.run(read::lock);
    a.run(read::lock);
    a.run(write::unlock);
    reader.join();
    b.run(read::unlock);
    Call<Void> writer = queue(c, write::lock);
    a.run(read::unlock);
    writer.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
    c.run(write::unlock);
    assertFree();
  }

  @Tag("downgrade")
  @Test
  final void aQueuedWriterDoesNotSlipIntoADowngrade() {
    needs(REENTRANT);
    needs(DROP_IN);
    a.run(write::lock);
    Call<Void> writer = queue(b, write::lock);
    a.run(read::lock);
    a.run(write::unlock);
    writer.assertStillWaiting();
    a.run(read::unlock);
    writer.join();
  }

  @Tag("reentrancy")
  @Test
  final void aWriterThatReadsMayWriteAgainAndStopReadingFirst() {
    needs(REENTRANT);
    needs(DROP_IN);
    a.run(write::lock);
    a.run(read::lock);
    a.run(write::lock);
    a.run(write::unlock);
    assertKeptOut(read);
    a.run(read::unlock);
    if (has(OWNED)) {
      a.fails(IllegalMonitorStateException.class, read::unlock);
    }
    assertKeptOut(read);
    a.run(write::unlock);
    assertFree();
  }

  @Tag("ownership")
  @Test
  final void anUnlockOfWhatTheThreadDoesNotHoldChangesNothing() {
    needs(OWNED);
    a.run(read::lock);
    b.fails(IllegalMonitorStateException.class, read::unlock);
    a.fails(IllegalMonitorStateException.class, write::unlock);
    assertKeptOut(write);
    a.run(read::unlock);
    a.run(write::lock);
    a.fails(IllegalMonitorStateException.class, read::unlock);
    a.run(write::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @Test
  final void aWriterThatGivesUpBehindAWriterAdmitsNoReader() {
    needsInterruptibleWaits();
    a.run(write::lock);
    Call<Void> quitter = queue(b, write::lockInterruptibly);
    Call<Void> reader = queue(c, read::lock);
    b.interrupt();
    quitter.fails(InterruptedException.class);
    reader.assertStillWaiting();
    a.run(write::unlock);
    reader.join();
  }

  @Tag("cancellation")
  @Test
  final void aReaderThatGivesUpIsNotCounted() {
    needsInterruptibleWaits();
    a.run(write::lock);
    Call<Void> quitter = queue(b, read::lockInterruptibly);
    Call<Void> writer = queue(c, write::lock);
    b.interrupt();
    quitter.fails(InterruptedException.class);
    if (has(OWNED)) {
      b.fails(IllegalMonitorStateException.class, read::unlock);
    }
    a.run(write::unlock);
    writer.join();
  }

  @Tag("exclusion")
  @Tag("visibility")
  @Tag("wake-up")
  @Tag("cancellation")
  @Test
  final void survivesARandomMixOfSidesFormsAndInterrupts() {
    Seeded seeded = Seeded.forTest(getClass().getName());
    List<LockForm> forms = forms();
    boolean nests = has(REENTRANT) && forms.contains(LockForm.TRY);
    AtomicInteger readers = new AtomicInteger();
    AtomicInteger writes = new AtomicInteger();
    int[] plain = {0, 0};
    cast.inParallelWithInterrupts(
        5,
        seeded,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < 3_000; i++) {
            boolean writing = random.nextInt(4) == 0;
            try {
              LockForm form = forms.get(random.nextInt(forms.size()));
              if (!form.acquire(writing ? write : read, Timeouts.TINY)) {
                continue;
              }
            } catch (InterruptedException expected) {
              continue;
            }
            if (writing) {
              plain[0]++;
              dawdle(random);
              assertEquals(0, readers.get(), "readers inside with a writer");
              plain[1]++;
              writes.incrementAndGet();
              boolean downgrades = random.nextBoolean() && nests && has(DROP_IN) && read.tryLock();
              write.unlock();
              if (!downgrades) {
                continue;
              }
            }
            readers.incrementAndGet();
            int seen = plain[0];
            dawdle(random);
            if (nests) {
              assertTrue(read.tryLock(), "a reader could not read again");
              read.unlock();
            }
            assertEquals(seen, plain[1], "what a reader saw of a write");
            readers.decrementAndGet();
            read.unlock();
          }
        });
    assertTrue(writes.get() > 0, "no writer ever got in");
    assertArrayEquals(
        new int[] {writes.get(), writes.get()}, plain, "increments made under the write lock");
    assertFree();
  }

  /** Now and then makes the others queue, even on one CPU. */
  private static void dawdle(Random random) {
    if (random.nextInt(64) == 0) {
      LockSupport.parkNanos(1);
    }
  }

  private List<LockForm> forms() {
    return supportedForms(() -> factory.get().readLock());
  }

  private void needsInterruptibleWaits() {
    assumeTrue(forms().contains(LockForm.INTERRUPTIBLY), "has no lockInterruptibly()");
  }

  private Call<Void> queue(Actor actor, Action action) {
    return untilInLine(actor.start(action));
  }

  private void assertKeptOut(Lock side) {
    if (forms().contains(LockForm.TRY)) {
      assertFalse(b.get(() -> side.tryLock()), "tryLock() got past a holder that excludes it");
    }
  }

  /** Checks one of the JDK's queries, which are in no interface, if the lock has it. */
  private void assertQuery(Object expected, String name) {
    if (has(DROP_IN)) {
      ReflectionSupport.findMethod(lock.getClass(), name)
          .ifPresent(
              query -> assertEquals(expected, ReflectionSupport.invokeMethod(query, lock), name));
    }
  }

  private void assertFree() {
    List.of("isWriteLocked", "isWriteLockedByCurrentThread", "hasQueuedThreads")
        .forEach(name -> assertQuery(false, name));
    List.of("getWriteHoldCount", "getReadHoldCount", "getReadLockCount", "getQueueLength")
        .forEach(name -> assertQuery(0, name));
    LockForm form = forms().contains(LockForm.TRY) ? LockForm.TRY : LockForm.LOCK;
    for (Lock side : List.of(write, read)) {
      assertTrue(d.get(() -> form.acquire(side)), "the lock should be free, but tryLock() failed");
      d.run(side::unlock);
    }
  }
}
