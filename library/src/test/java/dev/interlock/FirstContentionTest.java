package dev.interlock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.interlock.lock.GroupLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.PermitLock;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A lock's first contention can come when {@code WaitChannels} takes it back, which must not fail.
 * Loading a class or linking a lambda there would need a deep stack and a heap with room.
 */
@Timeout(120)
class FirstContentionTest {
  @ParameterizedTest
  @EnumSource
  void loadsNoClass(Kind kind) throws Exception {
    ForkedJvm.run(List.of("-Xint"), Program.class, kind.name()); // The JIT loads classes too.
  }

  enum Kind {
    SLEEP_LOCK,
    MORRIS_MUTEX,
    SPIN_LOCK,
    PETERSON_LOCK,
    GROUP_LOCK,
    FIFO_SEMAPHORE,
    LIGHTSWITCH,
    READ_LOCK,
    WRITE_LOCK,
    SLEEP_READ_LOCK,
    SLEEP_WRITE_LOCK,
    FAIR_SLEEP_WRITE_LOCK
  }

  static final class Program {
    public static void main(String[] arguments) throws InterruptedException {
      Lock jdk = new ReentrantLock();
      classesLoadedByWaiting(jdk, jdk); // Loads what this program needs for itself.
      Kind kind = Kind.valueOf(arguments[0]);
      long loaded;
      if (kind == Kind.SLEEP_LOCK || kind == Kind.MORRIS_MUTEX) {
        Lock lock = kind == Kind.SLEEP_LOCK ? new SleepLock() : new MorrisMutex();
        loaded = classesLoadedByWaiting(lock, lock);
      } else if (kind == Kind.SPIN_LOCK) {
        Lock lock = new SpinLock();
        loaded = classesLoadedByWaiting(lock, lock);
      } else if (kind == Kind.PETERSON_LOCK) {
        PetersonLock lock = new PetersonLock();
        loaded = classesLoadedByWaiting(lock.left(), lock.right());
      } else if (kind == Kind.GROUP_LOCK) {
        GroupLock<String> lock = new GroupLock<>();
        loaded = classesLoadedByWaiting(lock.forGroup("red"), lock.forGroup("blue"));
      } else if (kind == Kind.FIFO_SEMAPHORE || kind == Kind.LIGHTSWITCH) {
        PermitLock room = new PermitLock(Waiting.ADAPTIVE);
        Lock wanted = kind == Kind.LIGHTSWITCH ? Lightswitch.over(room.semaphore()) : room;
        loaded = classesLoadedByWaiting(wanted, room);
      } else {
        ReadWriteLock lock =
            switch (kind) {
              case SLEEP_READ_LOCK, SLEEP_WRITE_LOCK -> new SleepReadWriteLock();
              case FAIR_SLEEP_WRITE_LOCK -> new SleepReadWriteLock(true);
              default -> new PhaseFairReadWriteLock();
            };
        boolean reads = kind == Kind.READ_LOCK || kind == Kind.SLEEP_READ_LOCK;
        Lock wanted = reads ? lock.readLock() : lock.writeLock();
        loaded = classesLoadedByWaiting(wanted, lock.writeLock());
      }
      if (loaded != 0) {
        throw new AssertionError("the first wait loaded " + loaded + " classes");
      }
    }

    @SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
    private static long classesLoadedByWaiting(Lock wanted, Lock held) throws InterruptedException {
      wanted.lock();
      wanted.unlock();
      Thread holder = new Thread(held::lock);
      holder.start();
      holder.join();
      ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
      long before = classes.getTotalLoadedClassCount();
      if (wanted.tryLock(1, MILLISECONDS)) {
        throw new AssertionError("took " + wanted);
      }
      return classes.getTotalLoadedClassCount() - before;
    }
  }
}
