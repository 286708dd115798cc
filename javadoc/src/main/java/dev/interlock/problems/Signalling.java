package dev.interlock.problems;

import dev.interlock.semaphore.FifoSemaphore;

/**
 * One thread writes a letter and another reads it. Whichever starts first, the reading must come
 * after the writing.
 *
 * <p>A semaphore that starts at zero remembers a signal, so it does not matter whether the reader
 * is already waiting when it comes.
 */
final class Signalling {
  private final FifoSemaphore written = new FifoSemaphore(0);

  void writer(Action write) throws InterruptedException {
    write.run();
    written.release();
  }

  void reader(Action read) throws InterruptedException {
    written.acquire();
    read.run();
  }
}
