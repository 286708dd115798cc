package dev.interlock.bench.patterns;

import dev.interlock.Hold;
import dev.interlock.bench.Compare;
import dev.interlock.bench.Work;
import dev.interlock.lock.KeyedLock;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Threads lock one key at a time, picked at random. */
@Compare(
    label = "KeyedLock, 2 threads, 1,024 keys",
    ours = "keyedLock",
    peers = "countedLocks",
    threads = 2)
@State(Scope.Benchmark)
public class KeyedLockBenchmark {
  private static final int KEYS = 1024;

  private final KeyedLock<String> keyedLock = new KeyedLock<>();
  private final CountedLocks<String> countedLocks = new CountedLocks<>();
  private String[] keys;

  @Setup
  public void createKeys() {
    keys = IntStream.range(0, KEYS).mapToObj(i -> "account-" + i).toArray(String[]::new);
  }

  @Benchmark
  public void keyedLock() {
    try (Hold hold = keyedLock.holdUninterruptibly(anyKey())) {
      Work.inside();
    }
    Work.outside();
  }

  @Benchmark
  public void countedLocks() {
    String key = anyKey();
    CountedLocks.Counted lock = countedLocks.lock(key);
    try {
      Work.inside();
    } finally {
      countedLocks.unlock(key, lock);
    }
    Work.outside();
  }

  private String anyKey() {
    return keys[ThreadLocalRandom.current().nextInt(keys.length)];
  }
}
