package dev.interlock.soak;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One thread's random choices. The workers disturb each other, and no other thread does: so the
 * disturbance comes at busy moments even on one CPU, and ends when they are all stuck.
 */
final class Worker {
  private static final ThreadLocal<@Nullable Worker> CURRENT = new ThreadLocal<>();

  final int id;
  final Counts counts = new Counts();

  /** The steps completed that some round required. */
  final AtomicLong progress = new AtomicLong();

  private final SplittableRandom random;
  private final List<Thread> crew;
  private Round round;
  private int stormLeft;

  Worker(int id, SplittableRandom random, List<Thread> crew, Round first) {
    this.id = id;
    this.random = random;
    this.crew = crew;
    this.round = first;
  }

  /** For callbacks: now and then throws {@link Injected}, if the current thread is in a storm. */
  static void maybeThrow() {
    Worker worker = CURRENT.get();
    if (worker != null && worker.stormy() && worker.oneIn(16)) {
      throw new Injected(worker);
    }
  }

  void begin(Round next) {
    CURRENT.set(this);
    Thread.interrupted(); // Left over from the last round.
    round = next;
    stormLeft = next.storm();
  }

  void end() {
    stormLeft = 0;
  }

  /** Tries one step, and returns whether it was completed. */
  @CanIgnoreReturnValue
  boolean tryStep(Workload workload) throws Exception {
    try {
      dawdle();
      if (workload.step(this)) {
        counts.operations++;
        return true;
      }
      Fault.check(!round.calm(), "a wait with no time limit gave up");
      counts.gaveUp++;
    } catch (InterruptedException e) {
      if (round.calm()) {
        throw e; // Nobody interrupted.
      }
      counts.interrupted++;
    } catch (Injected e) {
      Fault.check(!round.calm(), "a callback's exception came out in a later round");
      Fault.checkEqual(id, e.workerId, "the owner of the callback whose exception came out");
      counts.thrown++;
    } finally {
      stormLeft = Math.max(0, stormLeft - 1);
    }
    return false;
  }

  Round round() {
    return round;
  }

  boolean stormy() {
    return stormLeft > 0;
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int chances) {
    return below(chances) == 0;
  }

  /** May disturb a worker, this one included, and may let others run or catch up. */
  void dawdle() {
    if (stormy()) {
      switch (below(16)) {
        case 0 -> crew.get(below(crew.size())).interrupt();
        case 1, 2 -> LockSupport.unpark(crew.get(below(crew.size())));
        default -> {}
      }
    }
    if (oneIn(round.dawdling())) {
      switch (below(16)) {
        case 0 -> LockSupport.parkNanos(below(100_000));
        case 1, 2 -> yieldCpu();
        default -> spin(below(1 << below(9)));
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // The point is to change the schedule.
  static void yieldCpu() {
    Thread.yield();
  }

  private static void spin(int times) {
    for (int i = 0; i < times; i++) {
      Thread.onSpinWait();
    }
  }

  /** Waits in a random one of four forms, and returns false if it gave up. */
  boolean await(
      Action uninterruptibly, Action interruptibly, Call<Boolean> now, Timed<Boolean> timed)
      throws Exception {
    Boolean done =
        fetch(
            () -> perform(uninterruptibly),
            () -> perform(interruptibly),
            () -> trueOrNull(now.call()),
            timeout -> trueOrNull(timed.call(timeout)));
    return done != null;
  }

  /**
   * Waits for a value in a random one of four forms, and returns null if it gave up. Outside a
   * storm it uses only the two that cannot give up.
   */
  <T> @Nullable T fetch(Call<T> uninterruptibly, Call<T> interruptibly, Call<T> now, Timed<T> timed)
      throws Exception {
    return switch (below(stormy() ? 5 : 2)) {
      case 0 -> keepingInterrupt(uninterruptibly);
      case 1 -> interruptibly.call();
      case 2 -> now.call();
      default -> notBeforeTime(timed);
    };
  }

  private static <T> @Nullable T keepingInterrupt(Call<T> call) throws Exception {
    boolean interrupted = Thread.currentThread().isInterrupted();
    T result = call.call();
    Fault.check(
        !interrupted || Thread.currentThread().isInterrupted(),
        "an uninterruptible wait lost an interrupt");
    return result;
  }

  private <T> @Nullable T notBeforeTime(Timed<T> call) throws Exception {
    long nanos = below(1 << (6 + below(16))); // Up to 2 ms, and mostly as short as a hand-off.
    long start = System.nanoTime();
    T result = call.call(Duration.ofNanos(nanos));
    Fault.check(result != null || System.nanoTime() - start >= nanos, "a timed wait gave up early");
    return result;
  }

  private static boolean perform(Action action) throws Exception {
    action.run();
    return true;
  }

  private static @Nullable Boolean trueOrNull(@Nullable Boolean succeeded) {
    return Objects.equals(succeeded, true) ? succeeded : null;
  }

  interface Action {
    void run() throws Exception;
  }

  interface Call<T> {
    @Nullable T call() throws Exception;
  }

  interface Timed<T> {
    @Nullable T call(Duration timeout) throws Exception;
  }
}
