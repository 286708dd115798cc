package dev.interlock.testing;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * A thread that makes the calls it is given, one at a time, so it can lock now and unlock later.
 * Every call begins with the interrupt status clear.
 *
 * <table>
 *   <caption>The verbs</caption>
 *   <tr><th>Returns once the call has<th>No result<th>With a result
 *   <tr><td>ended<td>{@link #run}<td>{@link #get}
 *   <tr><td>begun<td>{@link #start}<td>{@link #startGet}
 *   <tr><td>parked<td>{@link #queue}<td>{@link #queueGet}
 * </table>
 */
public final class Actor implements AutoCloseable {
  private final BlockingQueue<Call<?>> inbox = new LinkedBlockingQueue<>();
  private final Thread thread;
  private volatile boolean closed;
  private volatile @Nullable Call<?> latest;

  Actor(String name, ThreadFactory factory) {
    thread = factory.newThread(this::serve);
    thread.setName(name);
    thread.setDaemon(true);
  }

  /** Makes the call and waits for its end. If it throws, the test fails. */
  public void run(Action action) {
    start(action).join();
  }

  /** Makes the call and returns its result. If it throws, the test fails. */
  public <T> T get(Callable<T> body) {
    return startGet(body).join();
  }

  /** Makes a call that must throw, and returns what it threw. */
  public <X extends Throwable> X fails(Class<X> type, Action action) {
    return start(action).fails(type);
  }

  /** Begins the call. */
  public Call<Void> start(Action action) {
    return startGet(
        () -> {
          action.run();
          return null;
        });
  }

  /** Begins a call that has a result. */
  public <T> Call<T> startGet(Callable<T> body) {
    assertTrue(!isInACall(), () -> this + " is still in its last call");
    if (latest == null) {
      thread.start();
    }
    Call<T> call = new Call<>(thread, body);
    latest = call;
    inbox.add(call);
    call.untilBegun();
    return call;
  }

  /** Begins the call and waits until it parks. If it ends instead, the test fails. */
  public Call<Void> queue(Action action) {
    return start(action).untilParked();
  }

  /** Begins a call that has a result and waits until it parks. */
  public <T> Call<T> queueGet(Callable<T> body) {
    return startGet(body).untilParked();
  }

  /** Interrupts the call in progress, if there is one. */
  public void interrupt() {
    thread.interrupt();
  }

  public Thread thread() {
    return thread;
  }

  /** Interrupts the thread and waits for it to end. If it is stuck, the test fails. */
  @Override
  public void close() {
    closed = true;
    eventually(
        () -> {
          thread.interrupt();
          return !thread.isAlive();
        },
        () -> Call.describe(thread, "is stuck"));
  }

  @Override
  public String toString() {
    return thread.getName();
  }

  boolean isInACall() {
    Call<?> call = latest;
    return call != null && !call.isDone();
  }

  void dismiss() {
    closed = true;
    thread.interrupt();
  }

  private void serve() {
    while (!closed) {
      try {
        inbox.take().execute();
      } catch (InterruptedException expected) {
        // The interrupt came from close(), or too late for the call that it was aimed at.
      }
    }
  }
}
