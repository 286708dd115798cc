package dev.interlock;

import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.GroupLock;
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
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.Action;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.PermitLock;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Who may close a {@link Hold}. Every class that gives one out must be in a list here. */
// Actors take in one call and give back in a later one, and the wait has one known signal.
@SuppressWarnings({"LockNotBeforeTry", "MustBeClosedChecker", "WaitNotInLoop"})
class HoldContractTest extends ConcurrentTest {
  /** Something that a thread can also take and give back without a hold. */
  record Owned(Object whole, Callable<Hold> hold, Action enter, Action leave) {
    Owned(Object whole, HoldableLock lock) {
      this(whole, lock::hold, lock::lock, lock::unlock);
    }
  }

  /** Something of which two threads can have holds at once, as its {@code toString} shows. */
  record Shared(Object whole, Callable<Hold> hold) {}

  static List<Owned> owned() {
    List<Owned> all = new ArrayList<>();
    for (HoldableLock lock :
        List.of(new SleepLock(), new ReentrantSleepLock(), new MorrisMutex(), new SpinLock())) {
      all.add(new Owned(lock, lock));
    }
    for (ReadWriteLock lock :
        List.of(
            new SleepReadWriteLock(),
            new PhaseFairReadWriteLock(),
            new ReaderPriorityReadWriteLock(),
            new WriterPriorityReadWriteLock())) {
      all.add(new Owned(lock, (HoldableLock) lock.readLock()));
      all.add(new Owned(lock, (HoldableLock) lock.writeLock()));
    }
    var upgradable = new SleepReadWriteLock();
    all.add(new Owned(upgradable, upgradable.upgradableLock()));
    var peterson = new PetersonLock();
    all.add(new Owned(peterson, peterson.left()));
    var seqLock = new SeqLock();
    all.add(new Owned(seqLock, seqLock.writeLock()));
    var groups = new GroupLock<String>();
    all.add(new Owned(groups, groups.forGroup("red")));
    var keys = new KeyedReadWriteLock<String>();
    all.add(new Owned(keys, keys.forKey("read").readLock()));
    var otherKeys = new KeyedReadWriteLock<String>();
    all.add(new Owned(otherKeys, otherKeys.forKey("written").writeLock()));
    var monitor = new Monitor();
    all.add(new Owned(monitor, monitor::hold, monitor::enter, monitor::leave));
    all.add(new Owned(monitor, () -> monitor.holdWhen(() -> true), monitor::enter, monitor::leave));
    var hoare = new HoareMonitor();
    all.add(new Owned(hoare, hoare::hold, hoare::enter, hoare::leave));
    return all;
  }

  static List<Shared> sharedAndOwned() {
    var keys = new KeyedLock<Thread>();
    var groups = new GroupLock<String>();
    var rcu = new Rcu<>("value", old -> {});
    return List.of(
        new Shared(keys, () -> keys.hold(Thread.currentThread())),
        new Shared(groups, () -> groups.hold("red")),
        new Shared(rcu, rcu::enter));
  }

  static List<Shared> ownerless() {
    var semaphore = new FifoSemaphore(2);
    var lightswitch = Lightswitch.over(new FifoSemaphore(1));
    var rcu = new Rcu<>("value", old -> {});
    var hosts = new KeyedSemaphore<Thread>(1);
    return List.of(
        new Shared(rcu, rcu::pin),
        new Shared(hosts, () -> hosts.hold(Thread.currentThread())),
        new Shared(semaphore, semaphore::hold),
        new Shared(lightswitch, lightswitch::hold));
  }

  @ParameterizedTest
  @MethodSource("owned")
  void aForeignCloseIsRefusedEvenIfItsThreadHasTheLock(Owned subject) {
    Hold hold = a.get(subject.hold());
    b.fails(IllegalMonitorStateException.class, hold::close);
    a.run(subject.leave());
    b.run(subject.enter());
    assertMentions(b.fails(IllegalMonitorStateException.class, hold::close), "actor-A", "actor-B");
    b.run(subject.leave());

    a.run(subject.enter());
    a.run(hold::close);
    a.fails(IllegalMonitorStateException.class, subject.leave());
    b.run(hold::close);
  }

  @Test
  void theHoldOfAThreadThatAwaitsAConditionStaysItsOwn() {
    SleepLock lock = new SleepLock();
    Condition condition = lock.newCondition();
    Hold hold = a.get(lock::hold);
    Call<Void> waiting = a.queue(condition::await);
    b.run(lock::lock);
    b.fails(IllegalMonitorStateException.class, hold::close);
    b.run(condition::signal);
    b.run(lock::unlock);
    waiting.join();
    a.run(hold::close);
    assertFalse(lock.isLocked());
  }

  @ParameterizedTest
  @MethodSource("sharedAndOwned")
  void aForeignCloseGivesBackNeitherThreadsShare(Shared subject) {
    Hold first = a.get(subject.hold());
    Hold second = b.get(subject.hold());
    String both = subject.whole().toString();
    assertMentions(b.fails(IllegalMonitorStateException.class, first::close), "actor-A", "actor-B");
    assertEquals(both, subject.whole().toString());
    a.run(first::close);
    assertNotEquals(both, subject.whole().toString());
    b.run(second::close);
  }

  @Test
  void aGroupBelongsToTheThreadThatMet() {
    Rendezvous<String, String> rendezvous =
        Rendezvous.recipe(Map.of("solo", 1)).oneGroupAtATime().build();
    Hold group = a.get(() -> rendezvous.meet("solo", "A"));
    Call<Hold> next = b.queueGet(() -> rendezvous.meet("solo", "B"));
    c.fails(IllegalMonitorStateException.class, group::close);
    next.assertStillWaiting();
    a.run(group::close);
    b.run(next.join()::close);
  }

  @ParameterizedTest
  @MethodSource("ownerless")
  void anyThreadMayCloseWhatHasNoOwner(Shared subject) {
    String idle = subject.whole().toString();
    Hold hold = a.get(subject.hold());
    assertNotEquals(idle, subject.whole().toString());
    b.run(hold::close);
    a.run(hold::close);
    assertEquals(idle, subject.whole().toString());
  }

  @Test
  void aUsersOwnLockDecidesWhoMayCloseItsHold() {
    FifoSemaphore permit = new FifoSemaphore(1);
    Hold ownerless = a.get(outsideTheLibrary(new PermitLock(permit))::hold);
    b.run(ownerless::close);
    a.run(ownerless::close);
    assertEquals(1, permit.availablePermits());

    SleepLock lock = new SleepLock();
    Hold owned = a.get(outsideTheLibrary(lock)::hold);
    b.fails(IllegalMonitorStateException.class, owned::close);
    a.run(owned::close);
    assertFalse(lock.isLocked());
  }

  /** Wraps a lock in a class of another package, which inherits {@code hold()}. */
  private static HoldableLock outsideTheLibrary(HoldableLock lock) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          try {
            return method.isDefault()
                ? InvocationHandler.invokeDefault(proxy, method, arguments)
                : method.invoke(lock, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    Class<?>[] types = {HoldableLock.class};
    return (HoldableLock) Proxy.newProxyInstance(types[0].getClassLoader(), types, handler);
  }

  @Test
  void everyClassThatGivesOutHoldsIsListed() throws Exception {
    Set<Class<?>> listed = new HashSet<>(Set.of(Rendezvous.class));
    owned().forEach(subject -> listed.add(subject.whole().getClass()));
    sharedAndOwned().forEach(subject -> listed.add(subject.whole().getClass()));
    ownerless().forEach(subject -> listed.add(subject.whole().getClass()));
    Set<Class<?>> givers = new HashSet<>();
    for (Class<?> type : LibraryClasses.exported()) {
      if (!type.isInterface() && Stream.of(type.getMethods()).anyMatch(HoldContractTest::gives)) {
        givers.add(type.getNestHost());
      }
    }
    assertEquals(givers, listed);
  }

  private static boolean gives(Method method) {
    return Hold.class.isAssignableFrom(method.getReturnType())
        || HoldableLock.class.isAssignableFrom(method.getReturnType());
  }
}
