package dev.interlock.diagnostics;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;

/** The locks that checked mode covers, and the ways in which one thread keeps another out. */
enum Covered {
  SLEEP_LOCK,
  FAIR_REENTRANT_SLEEP_LOCK,
  SPINNING_SLEEP_LOCK,
  MORRIS_MUTEX,
  SPIN_LOCK,
  PETERSON_LOCK,
  SEQ_LOCK,
  WRITER_AGAINST_WRITER,
  WRITER_AGAINST_READER,
  READER_AGAINST_WRITER,
  SLEEP_WRITER_AGAINST_READER,
  SLEEP_READER_AGAINST_WRITER,
  FAIR_SLEEP_WRITER_AGAINST_WRITER,
  UPGRADER_AGAINST_UPGRADER,
  WRITER_AGAINST_UPGRADER,
  MONITOR,
  HOARE_MONITOR,
  KEYED_LOCK,
  KEYED_WRITER_AGAINST_READER,
  KEYED_READER_AGAINST_WRITER;

  /** Takes a lock. */
  interface Way {
    Hold take() throws InterruptedException;
  }

  /** While one thread has come in the {@code first} way, another waits in the {@code second}. */
  record Ways(Way first, Way second) {
    Ways(Way both) {
      this(both, both);
    }
  }

  @SuppressWarnings("MustBeClosedChecker") // Whoever takes a way closes its hold.
  Ways named(String name) {
    return switch (this) {
      case SLEEP_LOCK -> new Ways(new SleepLock().named(name)::hold);
      case FAIR_REENTRANT_SLEEP_LOCK -> new Ways(new ReentrantSleepLock(true).named(name)::hold);
      case SPINNING_SLEEP_LOCK -> new Ways(new SleepLock(Waiting.SPIN).named(name)::hold);
      case MORRIS_MUTEX -> new Ways(new MorrisMutex().named(name)::hold);
      case SPIN_LOCK -> new Ways(new SpinLock().named(name)::hold);
      case PETERSON_LOCK -> {
        PetersonLock lock = new PetersonLock().named(name);
        yield new Ways(lock.left()::hold, lock.right()::hold);
      }
      case SEQ_LOCK -> new Ways(new SeqLock().named(name).writeLock()::hold);
      case WRITER_AGAINST_WRITER ->
          new Ways(new WriterPriorityReadWriteLock().named(name).writeLock()::hold);
      case WRITER_AGAINST_READER -> {
        var lock = new PhaseFairReadWriteLock().named(name);
        yield new Ways(lock.writeLock()::hold, lock.readLock()::hold);
      }
      case READER_AGAINST_WRITER -> {
        var lock = new ReaderPriorityReadWriteLock().named(name);
        yield new Ways(lock.readLock()::hold, lock.writeLock()::hold);
      }
      case SLEEP_WRITER_AGAINST_READER -> {
        var lock = new SleepReadWriteLock().named(name);
        yield new Ways(lock.writeLock()::hold, lock.readLock()::hold);
      }
      case SLEEP_READER_AGAINST_WRITER -> {
        var lock = new SleepReadWriteLock().named(name);
        yield new Ways(lock.readLock()::hold, lock.writeLock()::hold);
      }
      case FAIR_SLEEP_WRITER_AGAINST_WRITER ->
          new Ways(new SleepReadWriteLock(true).named(name).writeLock()::hold);
      case UPGRADER_AGAINST_UPGRADER ->
          new Ways(new SleepReadWriteLock().named(name).upgradableLock()::hold);
      case WRITER_AGAINST_UPGRADER -> {
        var lock = new SleepReadWriteLock(true).named(name);
        yield new Ways(lock.writeLock()::hold, lock.upgradableLock()::hold);
      }
      case MONITOR -> new Ways(new Monitor().named(name)::hold);
      case HOARE_MONITOR -> new Ways(new HoareMonitor().named(name)::hold);
      case KEYED_WRITER_AGAINST_READER -> {
        var key = new KeyedReadWriteLock<String>().named(name).forKey("the key");
        yield new Ways(key.writeLock()::hold, key.readLock()::hold);
      }
      case KEYED_READER_AGAINST_WRITER -> {
        var key = new KeyedReadWriteLock<String>().named(name).forKey("the key");
        yield new Ways(key.readLock()::hold, key.writeLock()::hold);
      }
      case KEYED_LOCK -> {
        KeyedLock<String> lock = new KeyedLock<String>().named(name);
        yield new Ways(() -> lock.hold("the key"));
      }
    };
  }
}
