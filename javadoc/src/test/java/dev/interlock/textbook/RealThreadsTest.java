package dev.interlock.textbook;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The same classes with no scheduler. The locks keep those clauses of the library's lock contract
 * that need no time-out, try form or cancellation.
 */
class RealThreadsTest {
  private static final int ROUNDS = 200;

  record Lock(String name, IntConsumer lock, IntConsumer unlock) {
    Lock(String name, Runnable lock, Runnable unlock) {
      this(name, (int me) -> lock.run(), (int me) -> unlock.run());
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Lock> sleepingLocks() {
    var sleep = new SleepLock();
    var weak = new WeakSemaphore(1);
    var morris = new MorrisMutex();
    var fifo = new FifoSemaphore(1);
    return Stream.concat(
        Stream.of(
            new Lock("sleep", sleep::lock, sleep::unlock),
            new Lock("weak", weak::acquire, weak::release),
            new Lock("morris", morris::lock, morris::unlock),
            new Lock("fifo", fifo::acquire, fifo::release)),
        PatternsTest.readWriteLocks().stream()
            .map(Supplier::get)
            .map(
                lock ->
                    new Lock(lock.getClass().getSimpleName(), lock::lockWrite, lock::unlockWrite)));
  }

  static Stream<Lock> locks() {
    var spin = new SpinLock();
    var peterson = new PetersonLock();
    return Stream.concat(
        sleepingLocks(),
        Stream.of(
            new Lock("spin", spin::lock, spin::unlock),
            new Lock("peterson", peterson::lock, peterson::unlock)));
  }

  @ParameterizedTest
  @MethodSource("locks")
  void eachOwnerSeesWhatTheLastOneWrote(Lock lock) throws Exception {
    int[] count = {0};
    onTwoThreads(
        me -> {
          lock.lock().accept(me);
          count[0]++;
          lock.unlock().accept(me);
        });
    assertEquals(2 * ROUNDS, count[0]);
  }

  @ParameterizedTest
  @MethodSource("sleepingLocks")
  void waitsThroughAStrayUnparkAndAnInterruptAndRestoresIt(Lock lock) throws Exception {
    lock.lock().accept(0);
    var waiter =
        new FutureTask<>(
            () -> {
              lock.lock().accept(1);
              lock.unlock().accept(1);
              return Thread.interrupted();
            });
    Thread thread = start(waiter);
    BooleanSupplier settled =
        () ->
            waiter.isDone()
                || (!thread.isInterrupted() && thread.getState() == Thread.State.WAITING);
    eventually(settled);
    LockSupport.unpark(thread);
    thread.interrupt();
    eventually(settled);
    assertFalse(waiter.isDone());
    lock.unlock().accept(0);
    assertTrue(waiter.get());
  }

  @Test
  void barriersKeepTwoThreadsInStep() throws Exception {
    for (Runnable await :
        List.<Runnable>of(new TwoTurnstileBarrier(2)::await, new PreloadedBarrier(2)::await)) {
      int[] rounds = new int[2];
      onTwoThreads(
          me -> {
            rounds[me]++;
            await.run();
            assertEquals(rounds[0], rounds[1]);
            await.run();
          });
    }
  }

  @Test
  void buffersDeliverInOrder() throws Exception {
    var buffer = new BoundedBuffer<Integer>(3);
    var mailbox = new Mailbox<Integer>();
    int[] next = new int[2];
    onTwoThreads(
        me -> {
          int item = next[me]++;
          if (me == 0) {
            buffer.put(item);
            mailbox.put(item);
          } else {
            assertEquals(List.of(item, item), List.of(buffer.take(), mailbox.take()));
          }
        });
  }

  @Test
  void onlyTheHolderMayAwaitOrSignal() {
    var condition = new ConditionVariable(new SleepLock());
    assertThrows(IllegalMonitorStateException.class, condition::await);
    assertThrows(IllegalMonitorStateException.class, condition::signal);
    assertThrows(IllegalMonitorStateException.class, condition::signalAll);
  }

  @Test
  void badArgumentsAreRefused() {
    assertThrows(IllegalArgumentException.class, () -> new WeakSemaphore(-1));
    assertThrows(IllegalArgumentException.class, () -> new FifoSemaphore(-1));
    assertThrows(IllegalArgumentException.class, () -> new TwoTurnstileBarrier(0));
    assertThrows(IllegalArgumentException.class, () -> new PreloadedBarrier(0));
    assertThrows(IllegalArgumentException.class, () -> new BoundedBuffer<>(0));
    assertThrows(IllegalArgumentException.class, () -> new KFifo<>(3));
    assertThrows(IllegalArgumentException.class, () -> new KFifo<>(Integer.MIN_VALUE));
    assertThrows(NullPointerException.class, () -> new BoundedBuffer<>(1).put(null));
    assertThrows(NullPointerException.class, () -> new Mailbox<>().put(null));
    assertThrows(NullPointerException.class, () -> new KFifo<>(1).offer(null));
  }

  private static void onTwoThreads(IntConsumer round) throws Exception {
    List<FutureTask<Void>> tasks = new ArrayList<>();
    for (int me : List.of(0, 1)) {
      tasks.add(
          new FutureTask<>(
              () -> {
                for (int i = 0; i < ROUNDS; i++) {
                  round.accept(me);
                }
                return null;
              }));
    }
    tasks.forEach(RealThreadsTest::start);
    for (FutureTask<Void> task : tasks) {
      task.get();
    }
  }

  private static Thread start(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private static void eventually(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(1);
    }
  }
}
