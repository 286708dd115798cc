package dev.interlock.testing;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;

/** The actors of one test. */
public final class Cast {
  private final List<Actor> actors = new CopyOnWriteArrayList<>();

  /** Returns one more actor, whose thread starts at its first call. */
  public Actor actor(String name, ThreadFactory factory) {
    Actor actor = new Actor(name, factory);
    actors.add(actor);
    return actor;
  }

  /** Returns that many more actors. */
  public List<Actor> actors(int count) {
    return IntStream.range(0, count).mapToObj(i -> actor("actor-" + i, Thread::new)).toList();
  }

  /** Runs the worker on that many threads, and waits for them all. */
  public void inParallel(int threads, Worker worker) {
    joinAll(startAll(actors(threads), worker), () -> {});
  }

  /** The same, while this thread keeps interrupting workers that it picks at random. */
  public void inParallelWithInterrupts(int threads, Seeded seeded, Worker worker) {
    List<Actor> workers = actors(threads);
    var random = seeded.random(-1);
    joinAll(startAll(workers, worker), () -> workers.get(random.nextInt(threads)).interrupt());
  }

  /** Returns the stack of each actor that is in a call. */
  public String stacks() {
    return actors.stream()
        .filter(Actor::isInACall)
        .map(actor -> Call.describe(actor.thread(), "is in its call"))
        .collect(joining("\n"));
  }

  /** Ends the actors, and fails the test if one is stuck. */
  public void close() {
    List<Executable> closes = actors.stream().<Executable>map(actor -> actor::close).toList();
    actors.clear();
    assertAll(closes);
  }

  /** Tells the actors to end and does not wait, since a test that has failed may strand some. */
  public void dismiss() {
    actors.forEach(Actor::dismiss);
    actors.clear();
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
