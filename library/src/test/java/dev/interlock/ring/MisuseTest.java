package dev.interlock.ring;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Action;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two threads on one end of a one-to-one ring. */
class MisuseTest {
  /**
   * An end that has no slots.
   *
   * @param waits calls that wait for a slot
   * @param tries calls that do not wait
   * @param serve lets one waiting call through, and leaves the end without slots again
   */
  record Stuck(List<Action> waits, List<Action> tries, Action serve) {}

  @Tag("misuse")
  abstract static class MisuseContract extends ConcurrentTest {
    abstract List<Stuck> ends() throws Exception;

    @Test
    void aCallBesideAWaitingOneIsRefusedAndTheEndMayThenPassOn() throws Exception {
      for (Stuck end : ends()) {
        for (Action wait : end.waits) {
          Call<Void> first = a.queue(wait);
          for (Action second : end.tries) {
            assertMentions(
                b.fails(ConcurrentModificationException.class, second),
                "manyToMany",
                "\"jobs\"",
                "\"actor-A\"",
                "\"actor-B\"");
          }
          end.serve.run();
          first.join();
          Call<Void> next = b.queue(wait);
          end.serve.run();
          next.join();
        }
      }
    }

    @Test
    void aWaitThatIsInterruptedLeavesTheEndFree() throws Exception {
      for (Stuck end : ends()) {
        Call<Void> first = a.queue(end.waits.get(0));
        a.interrupt();
        assertNotNull(first.thrown());
        end.tries.forEach(b::run);
      }
    }
  }

  /** For the rings whose waiting calls do not take turns. */
  abstract static class WaitingContract extends MisuseContract {
    @Test
    void twoThreadsNeverBothWait() throws Exception {
      for (int round = 0; round < 100; round++) {
        for (Stuck end : ends()) {
          Phaser gate = new Phaser(2);
          Action wait =
              () -> {
                gate.arriveAndAwaitAdvance();
                end.waits.get(0).run();
              };
          Call<Void> one = a.start(wait);
          Call<Void> other = b.start(wait);
          eventually(() -> one.isDone() || other.isDone(), () -> "both wait");
          Throwable refusal = (one.isDone() ? one : other).thrown();
          assertMentions(
              assertInstanceOf(ConcurrentModificationException.class, refusal), "manyToMany");
          end.serve.run();
          eventually(() -> one.isDone() && other.isDone());
        }
      }
    }
  }

  @Nested
  @Tag("KFifo")
  class Elements extends WaitingContract {
    @Override
    List<Stuck> ends() {
      KFifo<Integer> empty = new KFifo<Integer>(1).named("jobs");
      KFifo<Integer> full = new KFifo<Integer>(1).named("jobs");
      full.add(0);
      return List.of(
          new Stuck(
              List.of(empty::take, empty::takeUninterruptibly, () -> empty.poll(1, HOURS)),
              List.of(empty::poll, empty::peek, empty::clear),
              () -> empty.add(1)),
          new Stuck(
              List.of(() -> full.put(1), () -> full.offer(1, 1, HOURS)),
              List.of(() -> full.offer(2), () -> full.offer(new Integer[] {2}, 0, 1)),
              full::remove));
    }

    @Test
    void threadsThatNeverWaitAreCaughtInTheEnd() {
      AtomicReference<KFifo<Integer>> current = new AtomicReference<>(new KFifo<>(1024));
      AtomicReference<RuntimeException> refusal = new AtomicReference<>();
      inParallel(
          2,
          index -> {
            try {
              while (refusal.get() == null && !Thread.currentThread().isInterrupted()) {
                if (!current.get().offer(1)) {
                  current.set(new KFifo<>(1024));
                }
              }
            } catch (ConcurrentModificationException e) {
              refusal.set(e);
            }
          });
      assertMentions(refusal.get(), "Two producers", "manyToMany");
    }
  }

  @Nested
  @Tag("RecordKFifo")
  class Records extends WaitingContract {
    @Override
    List<Stuck> ends() {
      byte[] record = new byte[4];
      RecordKFifo empty = new RecordKFifo(8).named("jobs");
      RecordKFifo full = new RecordKFifo(8).named("jobs");
      assertTrue(full.offer(record));
      return List.of(
          new Stuck(
              List.of(empty::take, () -> empty.poll(1, HOURS)),
              List.of(empty::poll, empty::nextLength, empty::skip),
              () -> empty.offer(record)),
          new Stuck(
              List.of(() -> full.put(record), () -> full.putUninterruptibly(record)),
              List.of(() -> full.offer(record)),
              full::skip));
    }
  }

  @Nested
  @Tag("ByteKFifo")
  class Bytes extends MisuseContract {
    @Override
    List<Stuck> ends() {
      byte[] one = new byte[1];
      ByteKFifo empty = new ByteKFifo(1).named("jobs");
      ByteKFifo full = new ByteKFifo(1).named("jobs");
      assertEquals(1, full.offer(one, 0, 1));
      return List.of(
          new Stuck(
              List.of(empty.inputStream()::read),
              List.of(() -> empty.poll(one, 0, 1), empty::clear),
              () -> empty.offer(one, 0, 1)),
          new Stuck(
              List.of(() -> full.outputStream().write(1)),
              List.of(() -> full.offer(one, 0, 1)),
              full::clear));
    }

    @Test
    @SuppressWarnings("MustBeClosedChecker") // A later call of the actor closes it.
    void anOpenRegionKeepsOthersOut() {
      ByteKFifo fifo = new ByteKFifo(8);
      ByteKFifo.Region region = a.get(fifo::writableRegion);
      assertMentions(
          b.fails(ConcurrentModificationException.class, () -> fifo.outputStream().write(1)),
          "manyToMany");
      a.run(region::close);
      b.run(() -> fifo.outputStream().write(1));
      assertEquals(1, fifo.size());
    }
  }
}
