package dev.interlock.bench.crowd;

import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** Looks up the semaphore of a random key, and passes it. Each entrant runs a {@link Copy}. */
final class SemaphoreMapTurn implements Turn {
  private final Function<String, Semaphore> semaphores;
  private final String[] keys;
  private final long inside;

  SemaphoreMapTurn(Function<String, Semaphore> semaphores, String[] keys, Setting setting) {
    this.semaphores = semaphores;
    this.keys = keys;
    inside = setting.inside();
  }

  @Override
  public long takeTurn(int member) throws InterruptedException {
    Semaphore semaphore = semaphores.apply(keys[ThreadLocalRandom.current().nextInt(keys.length)]);
    semaphore.acquire();
    try {
      return Turn.section(inside);
    } finally {
      semaphore.release();
    }
  }
}
