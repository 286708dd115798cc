package dev.interlock.testing;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** Gives each test a time limit and fresh actors, and checks that no actor is left stuck. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public abstract class ConcurrentTest {
  /** Actors whose threads are named "actor-A" to "actor-D". A thread starts at its first call. */
  protected Actor a, b, c, d;

  private final Cast cast = new Cast();

  @BeforeEach
  protected final void createActors() {
    a = actor("actor-A");
    b = actor("actor-B");
    c = actor("actor-C");
    d = actor("actor-D");
  }

  @AfterEach
  protected final void closeActors() {
    cast.close();
  }

  /** Returns one more actor. */
  protected final Actor actor(String name) {
    return cast.actor(name, Thread::new);
  }

  /** Returns an actor on a virtual thread, or skips the test if this JDK has none. */
  protected final Actor virtualActor(String name) {
    return cast.actor(name, Threads.virtual());
  }

  /** Returns that many more actors. */
  protected final List<Actor> actors(int count) {
    return cast.actors(count);
  }

  /** Runs the worker on that many threads, and waits for them all. */
  protected final void inParallel(int threads, Worker worker) {
    cast.inParallel(threads, worker);
  }

  /** The same, while this thread keeps interrupting workers that it picks at random. */
  protected final void inParallelWithInterrupts(int threads, Seeded seeded, Worker worker) {
    cast.inParallelWithInterrupts(threads, seeded, worker);
  }
}
