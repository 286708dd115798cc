package dev.interlock.lock;

import static dev.interlock.testing.Eventually.eventually;

import dev.interlock.testing.Seeded;
import dev.interlock.testing.Threads;
import dev.interlock.testing.Worker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** So many waiters that quadratic clean-up would outlast a test's patience. It needs JDK 21. */
final class Crowd {
  private static final int SIZE = 50_000;

  private Crowd() {}

  /** Parks the crowd in a call, interrupts it in random order, and waits until all have thrown. */
  static void queueAndInterrupt(String test, Worker call) {
    ThreadFactory factory = Threads.virtual();
    AtomicInteger interrupted = new AtomicInteger();
    List<Thread> crowd = new ArrayList<>();
    for (int i = 0; i < SIZE; i++) {
      int index = i;
      crowd.add(
          factory.newThread(
              () -> {
                try {
                  call.run(index);
                } catch (InterruptedException e) {
                  interrupted.incrementAndGet();
                } catch (Exception e) {
                  throw new IllegalStateException(e);
                }
              }));
    }
    crowd.forEach(Thread::start);
    crowd.forEach(thread -> eventually(() -> thread.getState() == Thread.State.WAITING));
    Collections.shuffle(crowd, Seeded.forTest(test).random(0));
    crowd.forEach(Thread::interrupt);
    eventually(() -> interrupted.get() == SIZE, () -> interrupted + " have left");
  }
}
