package dev.interlock.bench.crowd;

import com.google.common.util.concurrent.Striped;
import dev.interlock.Hold;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.semaphore.KeyedSemaphore;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The groups of the keyed classes. The maps that they are measured beside never forget a key. */
final class KeyedGroups {
  private static final int MANY_KEYS = 10_000;
  private static final int STRIPES = 1024;

  private KeyedGroups() {}

  static Group oneKey() {
    return new Group(
        "hotkey",
        "one key, 10% writes",
        mapOfLocks("MapOfLocks", 1, false).titled("map of ReentrantReadWriteLocks"),
        mapOfLocks("MapOfFairLocks", 1, true).titled("map of fair ReentrantReadWriteLocks"),
        List.of(
            keyed("KeyedReadWriteLock", 1, () -> new KeyedReadWriteLock<String>()::forKey)
                .titled("KeyedReadWriteLock on one key")));
  }

  static Group manyKeys() {
    return new Group(
        "manykeys",
        "10,000 keys, 10% writes",
        keyed("Striped", MANY_KEYS, () -> Striped.lazyWeakReadWriteLock(STRIPES)::get)
            .titled("ReentrantReadWriteLocks in Guava's Striped"),
        mapOfLocks("MapOfFairLocks", MANY_KEYS, true).titled("map of fair ReentrantReadWriteLocks"),
        List.of(
            keyed("ManyKeys", MANY_KEYS, () -> new KeyedReadWriteLock<String>()::forKey)
                .titled("KeyedReadWriteLock on many keys")));
  }

  /** Joins the group of the plain semaphores, with one permit and one key. */
  static Entrant semaphore() {
    return Entrant.of(
            "KeyedSemaphore",
            setting -> new OnKeyedSemaphore(new KeyedSemaphore<>(1), setting.inside()))
        .titled("KeyedSemaphore on one key");
  }

  private record OnKeyedSemaphore(KeyedSemaphore<String> semaphore, long inside) implements Turn {
    @Override
    public long takeTurn(int member) throws InterruptedException {
      try (Hold hold = semaphore.hold("key")) {
        return Turn.section(inside);
      }
    }
  }

  private static Entrant mapOfLocks(String name, int keys, boolean fair) {
    return keyed(name, keys, () -> mapOf(key -> new ReentrantReadWriteLock(fair)));
  }

  private static Function<String, ReadWriteLock> mapOf(Function<String, ReadWriteLock> create) {
    Map<String, ReadWriteLock> map = new ConcurrentHashMap<>();
    return key -> map.computeIfAbsent(key, create);
  }

  private static Entrant keyed(
      String name, int keys, Supplier<Function<String, ReadWriteLock>> locks) {
    Copy code = new Copy(KeyedReadWriteTurn.class);
    return Entrant.of(name, setting -> code.create(locks.get(), keys(keys), setting));
  }

  private static String[] keys(int count) {
    return IntStream.range(0, count).mapToObj(i -> "key-" + i).toArray(String[]::new);
  }
}
