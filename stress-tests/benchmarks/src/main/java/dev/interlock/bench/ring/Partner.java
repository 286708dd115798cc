package dev.interlock.bench.ring;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** The consumer of a blocking benchmark. It runs outside JMH, which would stop it too early. */
final class Partner {
  private final FutureTask<Void> task;

  Partner(Callable<Void> work) {
    task = new FutureTask<>(work);
    Thread thread = new Thread(task, "consumer");
    thread.setDaemon(true);
    thread.start();
  }

  void join() throws InterruptedException, ExecutionException {
    task.get();
  }
}
