package dev.interlock.bench.crowd;

import java.util.concurrent.Semaphore;

/** A turn on one of the JDK's semaphores. Each entrant runs a {@link Copy} of this class. */
final class SemaphoreTurn implements Turn {
  private final Semaphore semaphore;
  private final long inside;

  SemaphoreTurn(Semaphore semaphore, Setting setting) {
    this.semaphore = semaphore;
    inside = setting.inside();
  }

  @Override
  public long takeTurn(int member) throws InterruptedException {
    semaphore.acquire();
    try {
      return Turn.section(inside);
    } finally {
      semaphore.release();
    }
  }
}
