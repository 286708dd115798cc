package dev.interlock.textbook.machine;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A real thread for each role, kept from run to run because starting one takes longer than a run.
 */
final class Carriers implements AutoCloseable {
  private final Map<Integer, ExecutorService> threads = new ConcurrentHashMap<>();

  void start(int role, Runnable body) {
    threads.computeIfAbsent(role, unused -> Executors.newSingleThreadExecutor()).execute(body);
  }

  /** Interrupts those that a failed run left waiting for their turn, and so ends them all. */
  @Override
  public void close() {
    threads.values().forEach(ExecutorService::shutdownNow);
  }
}
