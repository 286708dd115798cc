package dev.interlock.bench.crowd;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.Blackhole;

/** The threads of one {@link Point}, which play window after window and sleep in between. */
final class Crowd implements AutoCloseable {
  private static final int BUSY_THREADS = 2;

  private final List<Thread> members = new ArrayList<>();
  private final List<Thread> busyThreads = new ArrayList<>();
  private volatile @Nullable Window current;
  private volatile boolean dismissed;

  /** Whether a window has failed, so that some members may never return. */
  private boolean stuck;

  Crowd(Point point) {
    for (int i = 0; i < point.threads; i++) {
      int member = i;
      Runnable part = () -> attend(member);
      members.add(
          point.kind == Point.Kind.VIRTUAL
              ? VirtualThreads.start(part)
              : start(part, "member-" + i));
    }
    for (int i = 0; point.kind == Point.Kind.BESIDE_BUSY && i < BUSY_THREADS; i++) {
      busyThreads.add(start(this::keepBusy, "busy-" + i));
    }
  }

  /** Plays a window that was made for this many members. Throws as {@link Window#await} does. */
  Window.Score play(Window window, Duration patience)
      throws InterruptedException, ExecutionException, TimeoutException {
    stuck = true;
    current = window;
    wake(0);
    Window.Score score = window.await(patience);
    stuck = false;
    return score;
  }

  /** Each member wakes two more, since one thread that woke them all would soon lose its CPU. */
  private void attend(int member) {
    Window played = null;
    while (!dismissed) {
      Window window = current;
      if (window == null || window.equals(played)) {
        LockSupport.park(this);
      } else {
        wake(2 * member + 1);
        wake(2 * member + 2);
        window.play(member);
        played = window;
      }
    }
  }

  private void wake(int member) {
    if (member < members.size()) {
      LockSupport.unpark(members.get(member));
    }
  }

  private void keepBusy() {
    while (!dismissed) {
      Blackhole.consumeCPU(1_000);
    }
  }

  private static Thread start(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Ends the threads, and waits for them so that they take no time from the next crowd. */
  @Override
  public void close() throws InterruptedException {
    dismissed = true;
    members.forEach(LockSupport::unpark);
    for (Thread thread : busyThreads) {
      thread.join();
    }
    if (!stuck) {
      for (Thread thread : members) {
        thread.join();
      }
    }
  }
}
