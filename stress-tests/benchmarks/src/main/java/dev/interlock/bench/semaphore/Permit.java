package dev.interlock.bench.semaphore;

import dev.interlock.semaphore.FifoSemaphore;
import java.util.concurrent.Semaphore;

/** A semaphore of one permit, ours or the JDK's. A fork sees one kind, so its calls inline. */
interface Permit {
  void acquire() throws InterruptedException;

  void release();

  static Permit of(String kind) {
    return switch (kind) {
      case "FifoSemaphore" -> new Ours(new FifoSemaphore(1));
      case "FairSemaphore" -> new Theirs(new Semaphore(1, true));
      default -> throw new IllegalArgumentException("Unknown kind " + kind);
    };
  }

  record Ours(FifoSemaphore semaphore) implements Permit {
    @Override
    public void acquire() throws InterruptedException {
      semaphore.acquire();
    }

    @Override
    public void release() {
      semaphore.release();
    }
  }

  record Theirs(Semaphore semaphore) implements Permit {
    @Override
    public void acquire() throws InterruptedException {
      semaphore.acquire();
    }

    @Override
    public void release() {
      semaphore.release();
    }
  }
}
