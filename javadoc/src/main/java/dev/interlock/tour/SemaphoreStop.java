package dev.interlock.tour;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/** {@link FifoSemaphore} and {@link Lightswitch}. */
final class SemaphoreStop implements Stop {
  @Override
  public void visit(Narrator narrator) throws Exception {
    shareConnections(narrator);
    limitFuturesAndThreads(narrator);
    jumpTheQueue(narrator);
    passOnePermit(narrator);
    keepAResourceOpen(narrator);
  }

  private static void shareConnections(Narrator narrator) throws Exception {
    narrator.scene("Eight threads share three connections.");
    FifoSemaphore connections = FifoSemaphore.bounded(3);
    AtomicInteger inUse = new AtomicInteger();
    AtomicInteger peak = new AtomicInteger();
    AtomicInteger queries = new AtomicInteger();
    Crew.start(
            8,
            member -> {
              for (int i = 0; i < 10; i++) {
                try (Hold connection = connections.hold()) {
                  peak.accumulateAndGet(inUse.incrementAndGet(), Math::max);
                  Thread.sleep(1);
                  queries.incrementAndGet();
                  inUse.decrementAndGet();
                }
              }
            })
        .join();
    narrator.result("FifoSemaphore", "%d queries, at most %d at once", queries.get(), peak.get());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The last thread is served after every future.
  private static void limitFuturesAndThreads(Narrator narrator) throws Exception {
    narrator.scene("Futures and threads ask by turns for one connection. Future 3 is cancelled.");
    FifoSemaphore connection = FifoSemaphore.bounded(1);
    List<String> served = new ArrayList<>(); // The connection protects it.
    List<CompletableFuture<Hold>> requests = new ArrayList<>();
    List<Crew> threads = new ArrayList<>();
    try (Hold busy = connection.hold()) {
      for (int place = 1; place < 6; place += 2) {
        String future = "future " + place;
        CompletableFuture<Hold> request = connection.holdAsync();
        requests.add(request);
        request.thenAccept(
            hold -> {
              try (hold) {
                served.add(future);
              }
            });
        int next = place + 1;
        threads.add(
            Crew.start(
                1,
                member -> {
                  try (Hold hold = connection.hold()) {
                    served.add("thread " + next);
                  }
                }));
        Crew.until(() -> connection.getQueueLength() == next);
      }
      requests.get(1).cancel(false);
    }
    for (Crew thread : threads) {
      thread.join();
    }
    narrator.result("FifoSemaphore", "%s", String.join(", ", served));
  }

  private static void jumpTheQueue(Narrator narrator) throws Exception {
    narrator.scene(
        "One permit is free, and a thread waits for two. A newcomer calls tryAcquire().");
    FifoSemaphore ours = new FifoSemaphore(1);
    Crew waiter = Crew.start(1, member -> ours.acquire(2));
    Crew.until(ours::hasQueuedThreads);
    narrator.result("FifoSemaphore", "%s", fate(ours.tryAcquire()));
    ours.release(2);
    waiter.join();

    Semaphore theirs = new Semaphore(1, true);
    waiter = Crew.start(1, member -> theirs.acquire(2));
    Crew.until(theirs::hasQueuedThreads);
    narrator.result("JDK fair Semaphore", "%s", fate(theirs.tryAcquire()));
    theirs.release(2);
    waiter.join();
  }

  private static String fate(boolean acquired) {
    return acquired ? "the newcomer jumps the queue" : "the newcomer is refused";
  }

  private static void passOnePermit(Narrator narrator) throws Exception {
    narrator.scene("Four threads take turns with one permit.");
    FifoSemaphore ours = new FifoSemaphore(1);
    long rate =
        Crew.stepsPerMilli(
            4,
            member -> {
              ours.acquire();
              ours.release();
            });
    narrator.result("FifoSemaphore", "%,d turns a millisecond", rate);

    Semaphore theirs = new Semaphore(1, true);
    rate =
        Crew.stepsPerMilli(
            4,
            member -> {
              theirs.acquire();
              theirs.release();
            });
    narrator.result("JDK fair Semaphore", "%,d turns a millisecond", rate);
  }

  private static void keepAResourceOpen(Narrator narrator) throws Exception {
    narrator.scene(
        "Five readers overlap. The first in opens a resource, and the last out closes it.");
    AtomicInteger opens = new AtomicInteger();
    AtomicInteger closes = new AtomicInteger();
    AtomicInteger readers = new AtomicInteger();
    Lightswitch resource = Lightswitch.of(opens::incrementAndGet, closes::incrementAndGet);
    Crew.start(
            5,
            member -> {
              try (Hold reading = resource.hold()) {
                readers.incrementAndGet();
                Crew.until(() -> readers.get() == 5);
              }
            })
        .join();
    narrator.result(
        "Lightswitch", "%d readers, %d open, %d close", readers.get(), opens.get(), closes.get());
  }
}
