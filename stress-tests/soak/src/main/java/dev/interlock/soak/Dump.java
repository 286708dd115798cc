package dev.interlock.soak;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/** The parts of a fault's report. */
final class Dump {
  private Dump() {}

  static String trace(Throwable thrown) {
    StringWriter text = new StringWriter();
    thrown.printStackTrace(new PrintWriter(text));
    return text.toString().stripTrailing();
  }

  /** Calls {@code toString} in another thread, because in a broken object it might hang. */
  static String state(Object synchronizer) throws InterruptedException {
    FutureTask<String> text = new FutureTask<>(synchronizer::toString);
    ThreadKind.PLATFORM.start(List.of(text));
    try {
      return text.get(30, SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      return "its toString failed: " + trace(e);
    }
  }

  /** Dumps the workers, which the JVM does not list if they are virtual, and then all the rest. */
  static String threads(List<Thread> workers) {
    Set<Thread> threads = new LinkedHashSet<>(workers);
    threads.addAll(Thread.getAllStackTraces().keySet());
    StringBuilder text = new StringBuilder();
    for (Thread thread : threads) {
      Object blocker = LockSupport.getBlocker(thread);
      text.append(thread).append(' ').append(thread.getState());
      text.append(blocker == null ? "" : " on " + blocker.getClass().getName());
      text.append(thread.isInterrupted() ? ", interrupted" : "").append(System.lineSeparator());
      for (StackTraceElement frame : thread.getStackTrace()) {
        text.append("\tat ").append(frame).append(System.lineSeparator());
      }
    }
    return text.toString();
  }
}
