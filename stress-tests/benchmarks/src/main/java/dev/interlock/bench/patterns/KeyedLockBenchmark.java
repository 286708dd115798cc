package dev.interlock.bench.patterns;

import com.google.common.util.concurrent.Striped;
import dev.interlock.Hold;
import dev.interlock.bench.Compare;
import dev.interlock.bench.Work;
import dev.interlock.lock.KeyedLock;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Threads lock one key at a time, picked at random. {@link Striped} is only shown, because it is
 * not exact: unequal keys share its locks.
 */
@Compare(
    label = "KeyedLock, 2 threads, 1,024 keys",
    ours = "keyedLock",
    peers = "countedLocks",
    beside = "striped",
    params = "keyCount=1024",
    threads = 2,
    target = 0.8)
@Compare(
    label = "KeyedLock, 2 threads, 1 key",
    ours = "keyedLock",
    peers = "countedLocks",
    beside = "striped",
    params = "keyCount=1",
    threads = 2,
    target = 0.8)
@Compare(
    label = "KeyedLock, 8 threads, 1 key",
    ours = "keyedLock",
    peers = "countedLocks",
    params = "keyCount=1",
    threads = 8)
@State(Scope.Benchmark)
public class KeyedLockBenchmark {
  @Param({"1", "1024"})
  public int keyCount;

  private final KeyedLock<String> keyedLock = new KeyedLock<>();
  private final CountedLocks<String> countedLocks = new CountedLocks<>();
  private final Striped<Lock> striped = Striped.lock(64);
  private String[] keys;

  @Setup
  public void createKeys() {
    keys = IntStream.range(0, keyCount).mapToObj(i -> "account-" + i).toArray(String[]::new);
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

  @Benchmark
  public void striped() {
    Lock lock = striped.get(anyKey());
    lock.lock();
    try {
      Work.inside();
    } finally {
      lock.unlock();
    }
    Work.outside();
  }

  private String anyKey() {
    return keys[ThreadLocalRandom.current().nextInt(keys.length)];
  }
}
