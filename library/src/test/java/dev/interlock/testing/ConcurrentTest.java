package dev.interlock.testing;

import static org.junit.jupiter.api.Assertions.assertAll;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;

/** Gives each test a time limit and fresh actors, and checks that no actor is left stuck. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public abstract class ConcurrentTest {
  /** Actors whose threads are named "actor-A" to "actor-D". A thread starts at its first call. */
  protected Actor a, b, c, d;

  private final List<Actor> actors = new ArrayList<>();

  /** The work of one of several threads. */
  @FunctionalInterface
  public interface Worker {
    void run(int index) throws Exception;
  }

  @BeforeEach
  protected final void createActors() {
    a = actor("actor-A");
    b = actor("actor-B");
    c = actor("actor-C");
    d = actor("actor-D");
  }

  @AfterEach
  protected final void closeActors() {
    List<Executable> closes = actors.stream().<Executable>map(actor -> actor::close).toList();
    actors.clear();
    assertAll(closes);
  }

  /** Returns one more actor. */
  protected final Actor actor(String name) {
    return actor(name, Thread::new);
  }

  /** Returns an actor on a virtual thread, or skips the test if this JDK has none. */
  protected final Actor virtualActor(String name) {
    return actor(name, Threads.virtual());
  }

  /** Returns that many more actors. */
  protected final List<Actor> actors(int count) {
    return IntStream.range(0, count).mapToObj(i -> actor("actor-" + i)).toList();
  }

  /** Runs the worker on that many threads, and waits for them all. */
  protected final void inParallel(int threads, Worker worker) {
    joinAll(startAll(actors(threads), worker), () -> {});
  }

  /** The same, while this thread keeps interrupting workers that it picks at random. */
  protected final void inParallelWithInterrupts(int threads, Seeded seeded, Worker worker) {
    List<Actor> workers = actors(threads);
    var random = seeded.random(-1);
    joinAll(startAll(workers, worker), () -> workers.get(random.nextInt(threads)).interrupt());
  }

  private Actor actor(String name, ThreadFactory factory) {
    Actor actor = new Actor(name, factory);
    actors.add(actor);
    return actor;
  }

  private static List<Call<Void>> startAll(List<Actor> workers, Worker worker) {
    var gate = new Phaser(workers.size());
    List<Call<Void>> calls = new ArrayList<>();
    for (Actor actor : workers) {
      int index = calls.size();
      calls.add(
          actor.start(
              () -> {
                gate.arriveAndAwaitAdvance();
                worker.run(index);
              }));
    }
    return calls;
  }

  /** Reports a worker's failure as soon as it happens, since it may well strand the others. */
  private static void joinAll(List<Call<Void>> calls, Runnable meanwhile) {
    Eventually.eventually(
        () -> {
          meanwhile.run();
          calls.stream().filter(Call::isDone).forEach(Call::join);
          return calls.stream().allMatch(Call::isDone);
        },
        () -> "workers are stuck: " + calls.stream().filter(call -> !call.isDone()).toList());
    calls.forEach(Call::join);
  }
}
