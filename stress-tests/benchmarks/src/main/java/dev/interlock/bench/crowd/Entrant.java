package dev.interlock.bench.crowd;

import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * One class in one use.
 *
 * @param name its name on the command line, in the CSV and for its chart's file
 * @param title its name in the report
 * @param factory makes a fresh synchronizer for each window
 */
record Entrant(String name, String title, Function<Setting, Turn> factory) {

  static Entrant of(String name, Function<Setting, Turn> factory) {
    return new Entrant(name, name, factory);
  }

  static Entrant lock(String name, Supplier<Lock> lock) {
    Copy code = new Copy(LockTurn.class);
    return of(name, setting -> code.create(lock.get(), setting));
  }

  static Entrant semaphore(String name, Supplier<Semaphore> semaphore) {
    Copy code = new Copy(SemaphoreTurn.class);
    return of(name, setting -> code.create(semaphore.get(), setting));
  }

  static Entrant readWrite(String name, int writesPerHundred, Supplier<ReadWriteLock> lock) {
    Copy code = new Copy(ReadWriteTurn.class);
    return of(name, setting -> code.create(lock.get(), writesPerHundred, setting));
  }

  static Entrant queue(String name, IntFunction<Buffers.Ends> queue) {
    Copy code = new Copy(QueueTurn.class);
    return of(name, setting -> code.create(queue.apply(setting.capacity()), setting));
  }

  static Entrant batches(String name, IntFunction<Buffers.BatchEnds> queue) {
    Copy code = new Copy(BatchTurn.class);
    return of(name, setting -> code.create(queue.apply(setting.capacity()), setting));
  }

  Entrant titled(String other) {
    return new Entrant(name, other, factory);
  }

  @Override
  public String toString() {
    return name;
  }
}
