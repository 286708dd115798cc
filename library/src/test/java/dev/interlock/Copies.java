package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.ring.ByteKFifo;
import dev.interlock.ring.KFifo;
import dev.interlock.ring.RecordKFifo;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.Eventually;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** Copies an idle instance of each class with Kryo, new and after use, and prints what fails. */
@SuppressWarnings("LockNotBeforeTry") // A failure ends the use of that lock.
final class Copies {
  static final String ALL_WORK = "every copy works";

  /** The JDK has nothing like these, or else a class whose copy does not work. */
  static final Set<Class<?>> NOT_PROMISED =
      Set.of(
          BoundedBuffer.class,
          KFifo.class,
          RecordKFifo.class,
          KeyedLock.class,
          KeyedReadWriteLock.class,
          KeyedSemaphore.class,
          GroupLock.class,
          Lightswitch.class,
          WaitChannels.class,
          Rcu.class);

  private Copies() {}

  /** Uses one instance from two threads while another is busy, and leaves both idle. */
  interface Use<T> {
    void run(T used, T busy) throws Exception;
  }

  record Case<T>(Supplier<T> maker, Use<T> use) {
    void check(Copier copier) throws Exception {
      T original = maker.get();
      for (int round = 0; round < 2; round++) { // The second copies what use has left behind.
        T copy = copier.copy(original);
        assertWhole(original, copy, new IdentityHashMap<>());
        use.run(copy, original);
        use.run(original, copy);
      }
    }
  }

  enum Copier {
    COPY,
    ROUND_TRIP;

    @SuppressWarnings("unchecked") // A wrong type fails the check.
    <T> T copy(T original) {
      Kryo kryo = new Kryo();
      kryo.setRegistrationRequired(false);
      kryo.setReferences(true);
      kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
      if (this == COPY) {
        return kryo.copy(original);
      }
      Output output = new Output(1024, -1);
      kryo.writeClassAndObject(output, original);
      return (T) kryo.readClassAndObject(new Input(output.toBytes()));
    }
  }

  public static void main(String[] args) {
    int problems = 0;
    for (Copier copier : Copier.values()) {
      for (Case<?> each : cases()) {
        try {
          each.check(copier);
        } catch (Exception | AssertionError e) {
          System.out.println(copier + " of " + each.maker.get() + ": " + e);
          problems++;
        }
      }
      // Kryo takes a queue for a plain collection. Failing is better than losing the capacity.
      for (Queue<String> queue :
          List.<Queue<String>>of(
              new ArrayBlockingQueue<>(2), new BoundedBuffer<>(2), new KFifo<>(2))) {
        queue.add("a");
        assertThrows(NullPointerException.class, () -> copier.copy(queue));
      }
    }
    System.out.println(problems == 0 ? ALL_WORK : problems + " copies failed");
  }

  static List<Case<?>> cases() {
    List<Case<?>> cases = new ArrayList<>();
    for (boolean fair : new boolean[] {false, true}) {
      cases.add(new Case<>(() -> new ReentrantLock(fair), Copies::exclude));
      cases.add(new Case<>(() -> new SleepLock(fair), Copies::exclude));
      cases.add(new Case<>(() -> new ReentrantSleepLock(fair).named("a"), Copies::exclude));
      cases.add(withCondition(() -> new ReentrantSleepLock(fair)));
      cases.addAll(readWrite(() -> new ReentrantReadWriteLock(fair)));
      cases.addAll(readWrite(() -> new SleepReadWriteLock(fair).named("a")));
      cases.add(withCondition(() -> new SleepReadWriteLock(fair).writeLock()));
      cases.add(new Case<>(() -> new SleepReadWriteLock(fair).upgradableLock(), Copies::exclude));
      cases.add(new Case<>(() -> new Monitor(fair), Copies::enter));
    }
    cases.addAll(readWrite(PhaseFairReadWriteLock::new));
    cases.addAll(readWrite(ReaderPriorityReadWriteLock::new));
    cases.addAll(readWrite(WriterPriorityReadWriteLock::new));
    cases.add(new Case<>(MorrisMutex::new, Copies::exclude));
    cases.add(new Case<>(SpinLock::new, Copies::exclude));
    cases.add(withCondition(SpinLock::new));
    cases.add(
        new Case<>(
            PetersonLock::new, (used, busy) -> exclude(used.left(), used.right(), busy.left())));
    cases.add(
        new Case<>(SeqLock::new, (used, busy) -> exclude(used.writeLock(), busy.writeLock())));
    cases.add(new Case<>(HoareMonitor::new, Copies::enter));
    cases.add(new Case<>(() -> new Semaphore(1), Copies::acquire));
    cases.add(new Case<>(() -> new FifoSemaphore(1), Copies::acquire));
    cases.add(new Case<>(() -> FifoSemaphore.bounded(1).named("a"), Copies::acquire));
    cases.add(new Case<>(() -> new Barrier(2), Copies::arrive));
    cases.add(new Case<>(() -> Rendezvous.recipe(Map.of("a", 2)).<String>build(), Copies::pair));
    cases.add(new Case<>(() -> new ByteKFifo(4), Copies::pipe));
    return cases;
  }

  private static List<Case<?>> readWrite(Supplier<ReadWriteLock> maker) {
    return List.of(
        new Case<>(maker, Copies::readAndWrite),
        new Case<>(() -> maker.get().writeLock(), Copies::exclude),
        new Case<>(() -> maker.get().readLock(), Copies::read));
  }

  private static Case<Object[]> withCondition(Supplier<Lock> maker) {
    return new Case<>(
        () -> {
          Lock lock = maker.get();
          return new Object[] {lock, lock.newCondition()};
        },
        (used, busy) -> signal((Lock) used[0], (Condition) used[1], (Condition) busy[1]));
  }

  /**
   * Finds a field that the copier skipped or shared, even one that no use below happens to need.
   */
  private static void assertWhole(Object original, Object copy, Map<Object, Object> seen)
      throws Exception {
    if (original instanceof Enum || original instanceof Record || original instanceof String) {
      return;
    }
    if (seen.containsKey(original)) {
      assertSame(seen.get(original), copy, "one object has become two");
      return;
    }
    seen.put(original, copy);
    if (original instanceof Object[] array) {
      for (int i = 0; i < array.length; i++) {
        if (array[i] != null) {
          assertWhole(array[i], ((Object[]) copy)[i], seen);
        }
      }
    }
    for (Class<?> type = original.getClass();
        type.getName().startsWith("dev.interlock.");
        type = type.getSuperclass()) {
      assertNotSame(original, copy, type + " is shared");
      for (Field field : type.getDeclaredFields()) {
        int modifiers = field.getModifiers();
        boolean madeOnDemand = Modifier.isTransient(modifiers) && !Modifier.isFinal(modifiers);
        if (!Modifier.isStatic(modifiers) && !madeOnDemand && !field.getType().isPrimitive()) {
          field.setAccessible(true);
          if (field.get(original) != null) {
            assertNotNull(field.get(copy), field + " is lost");
            assertWhole(field.get(original), field.get(copy), seen);
          }
        }
      }
    }
  }

  private static void exclude(Lock used, Lock busy) throws Exception {
    exclude(used, used, busy);
  }

  private static void exclude(Lock held, Lock wanted, Lock busy) throws Exception {
    assertTrue(busy.tryLock());
    assertThrows(IllegalMonitorStateException.class, held::unlock);
    assertTrue(held.tryLock(), "it is held along with the other");
    assertFalse(finish(start(() -> wanted.tryLock(1, MILLISECONDS))));
    FutureTask<Boolean> waiter = start(() -> visit(wanted));
    held.unlock();
    finish(waiter);
    busy.unlock();
  }

  private static boolean visit(Lock lock) {
    lock.lock();
    lock.unlock();
    return true;
  }

  private static void read(Lock used, Lock busy) throws Exception {
    assertTrue(busy.tryLock());
    assertThrows(IllegalMonitorStateException.class, used::unlock, "it shares read holds");
    assertTrue(used.tryLock());
    finish(start(() -> visit(used)));
    busy.unlock();
    used.unlock();
  }

  private static void readAndWrite(ReadWriteLock used, ReadWriteLock busy) throws Exception {
    read(used.readLock(), busy.readLock());
    exclude(used.writeLock(), used.readLock(), busy.readLock());
    exclude(used.readLock(), used.writeLock(), busy.writeLock());
  }

  private static void signal(Lock lock, Condition condition, Condition foreign) throws Exception {
    boolean[] signalled = {false};
    lock.lock();
    assertThrows(IllegalMonitorStateException.class, foreign::signal);
    FutureTask<Boolean> signaller =
        start(
            () -> {
              lock.lock();
              signalled[0] = true;
              condition.signal();
              lock.unlock();
              return true;
            });
    while (!signalled[0]) {
      assertTrue(condition.await(Eventually.LIMIT.toMillis(), MILLISECONDS));
    }
    lock.unlock();
    finish(signaller);
  }

  private static void enter(Monitor used, Monitor busy) throws Exception {
    boolean[] open = {false};
    busy.enter();
    FutureTask<Boolean> waiter =
        start(
            () -> {
              used.enterWhen(() -> open[0]);
              used.leave();
              return true;
            });
    eventually(() -> used.toString().contains("1 waiting"), used::toString);
    assertTrue(used.enter(Eventually.LIMIT));
    open[0] = true;
    used.leave();
    finish(waiter);
    busy.leave();
  }

  private static void enter(HoareMonitor used, HoareMonitor busy) throws Exception {
    busy.enter();
    assertTrue(used.tryEnter());
    assertFalse(finish(start(() -> used.enter(1, MILLISECONDS))));
    used.leave();
    busy.leave();
  }

  private static void acquire(Semaphore used, Semaphore busy) throws Exception {
    assertTrue(busy.tryAcquire() && used.tryAcquire());
    assertFalse(used.tryAcquire(1, MILLISECONDS));
    used.release();
    busy.release();
  }

  private static void acquire(FifoSemaphore used, FifoSemaphore busy) throws Exception {
    assertTrue(busy.tryAcquire() && used.tryAcquire());
    FutureTask<Boolean> waiter = start(() -> used.tryAcquire(Eventually.LIMIT));
    eventually(used::hasQueuedThreads, used::toString);
    assertFalse(busy.hasQueuedThreads());
    used.release();
    assertTrue(finish(waiter));
    used.release();
    busy.release();
  }

  private static void arrive(Barrier used, Barrier busy) throws Exception {
    FutureTask<Integer> first = start(used::await);
    eventually(() -> used.getNumberWaiting() == 1, used::toString);
    assertEquals(0, busy.getNumberWaiting());
    assertEquals(0, used.await(Eventually.LIMIT));
    assertEquals(1, finish(first));
  }

  private static void pair(Rendezvous<String, String> used, Rendezvous<String, String> busy)
      throws Exception {
    FutureTask<List<String>> first = start(() -> meet(used, "first"));
    eventually(() -> used.getQueueLength("a") == 1, used::toString);
    assertEquals(0, busy.getQueueLength("a"));
    assertEquals(meet(used, "second"), finish(first));
  }

  private static List<String> meet(Rendezvous<String, String> rendezvous, String value)
      throws InterruptedException {
    try (var group = rendezvous.tryMeet("a", value, Eventually.LIMIT)) {
      return group.values();
    }
  }

  private static void pipe(ByteKFifo used, ByteKFifo busy) throws Exception {
    FutureTask<Integer> reader = start(() -> used.inputStream().read());
    used.outputStream().write(7);
    assertEquals(0, busy.inputStream().available());
    assertEquals(7, finish(reader));
  }

  private static <T> FutureTask<T> start(Callable<T> body) {
    FutureTask<T> task = new FutureTask<>(body);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  private static <T> T finish(FutureTask<T> task) throws Exception {
    return task.get(Eventually.LIMIT.toMillis(), MILLISECONDS);
  }
}
