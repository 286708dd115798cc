package dev.interlock.bench.crowd;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.openjdk.jmh.infra.Blackhole;

/**
 * One measurement: a crowd takes turns on one synchronizer for a fixed time.
 *
 * <p>Until the last member has arrived, the others yield after each turn, so that none keeps it
 * from a CPU or a carrier. The window opens an eighth of its length after that. Members see it open
 * and close on the clock that they read anyway, so no thread has to be scheduled to end it.
 */
final class Window {
  private static final long NOT_YET = Long.MAX_VALUE / 2;
  private static final long YIELDING_NANOS = 1_000_000_000;
  private static final long SLEEP_NANOS = 10_000_000;

  /**
   * What a window showed.
   *
   * @param throughput operations each microsecond
   * @param worstWaitMillis the longest time in one acquiring call, from the opening on
   * @param served the members that got in while the window was open
   */
  record Score(double throughput, double worstWaitMillis, int served) {}

  private final Turn turn;
  private final long outside;
  private final long length;
  private final long[] turns;
  private final long[] worstWaits;
  private final AtomicInteger absent;
  private final AtomicInteger playing;
  private final CompletableFuture<Boolean> over = new CompletableFuture<>();
  private final long origin = System.nanoTime();

  /** In nanoseconds from the origin, like all times here. */
  private volatile long opening = NOT_YET;

  Window(Turn turn, int members, long outside, Duration length) {
    this.turn = turn;
    this.outside = outside;
    this.length = length.toNanos();
    turns = new long[members];
    worstWaits = new long[members];
    absent = new AtomicInteger(members);
    playing = new AtomicInteger(members);
  }

  /** Is one member's whole part. */
  void play(int member) {
    try {
      if (absent.decrementAndGet() == 0) {
        opening = System.nanoTime() - origin + length / 8;
      }
      takeTurns(member, turn, origin, outside, length);
      turn.retire(member);
      if (playing.decrementAndGet() == 0) {
        over.complete(true);
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      over.completeExceptionally(e);
    }
  }

  /** Keeps all it needs in locals, since a field might share a cache line with the lock. */
  private void takeTurns(int member, Turn turn, long origin, long outside, long length)
      throws InterruptedException {
    long opens = opening;
    long count = 0;
    long worst = 0;
    for (long asked = System.nanoTime() - origin;
        asked < opens + length;
        asked = System.nanoTime() - origin) {
      long admitted = turn.takeTurn(member) - origin;
      Blackhole.consumeCPU(outside);
      if (opens == NOT_YET) {
        if (opening == NOT_YET) {
          makeWay(asked);
        }
        opens = opening;
      }
      worst = Math.max(worst, admitted - Math.max(asked, opens));
      if (admitted >= opens && admitted < opens + length) {
        count++;
      }
    }
    turns[member] = count;
    worstWaits[member] = worst;
  }

  /**
   * Virtual threads that only yield can keep the carriers among themselves, so in the end sleep.
   */
  @SuppressWarnings("ThreadPriorityCheck") // Only before the window opens.
  private static void makeWay(long now) {
    if (now < YIELDING_NANOS) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(SLEEP_NANOS);
    }
  }

  /**
   * Waits until every member has finished.
   *
   * @throws ExecutionException if a member threw
   * @throws TimeoutException if some are still not done after the window's length and the patience
   */
  Score await(Duration patience) throws InterruptedException, ExecutionException, TimeoutException {
    try {
      over.get(length + length / 8 + patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new TimeoutException(
          "%d of %d threads hang, of which %d never began"
              .formatted(playing.get(), turns.length, absent.get()));
    }
    double operations = (double) LongStream.of(turns).sum() / turn.turnsPerOperation();
    return new Score(
        operations * 1e3 / (double) length,
        (double) LongStream.of(worstWaits).max().orElseThrow() / 1e6,
        (int) LongStream.of(turns).filter(count -> count > 0).count());
  }
}
