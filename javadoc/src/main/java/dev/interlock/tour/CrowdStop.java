package dev.interlock.tour;

import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.readwrite.SleepReadWriteLock;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.LongStream;

/**
 * The same small server on our classes and on the JDK's defaults, with far more threads than CPUs.
 */
final class CrowdStop implements Stop {
  private static final int THREADS = 200;
  private static final int CONNECTIONS = 64;
  private static final int REQUESTS_PER_WRITE = 20;

  /** Among so many threads the compiler gets little CPU, and takes seconds to finish. */
  private static final int WARM_UPS = 12;

  private static final double WARM_UP_MILLIS = 200;
  private static final int WARM_UPS_PER_RUN = 2;

  /** The two servers take turns, so that a slow spell of the machine hits both. */
  private static final int RUNS = 5;

  /** How long a request works with each thing that it holds. */
  private static final Duration STEP = Duration.ofNanos(1_000);

  @Override
  public void visit(Narrator narrator) throws Exception {
    int requests = WARM_UPS_PER_RUN * warmUp();
    narrator.scene(
        String.format(
            Locale.ROOT,
            "A pool of %d threads serves %,d requests, with a lock, a read-write lock and a queue.",
            THREADS,
            RUNS * requests));
    Outcome ours = Outcome.NONE;
    Outcome theirs = Outcome.NONE;
    for (int i = 0; i < RUNS; i++) {
      ours = ours.plus(ours(requests).run());
      theirs = theirs.plus(theirs(requests).run());
    }
    tell(narrator, "Interlock", ours);
    tell(narrator, "JDK default classes", theirs);
  }

  /** Runs both servers for the compiler, and returns the requests that fill one such run. */
  private static int warmUp() throws Exception {
    int requests = 10_000;
    for (int i = 0; i < WARM_UPS; i++) {
      double slower = Math.max(ours(requests).run().millis(), theirs(requests).run().millis());
      double fitting = requests * Math.min(4, WARM_UP_MILLIS / slower);
      requests = 1_000 * (int) Math.ceil(fitting / 1_000);
    }
    return requests;
  }

  private static Server ours(int requests) {
    return new Server(
        requests,
        new ReentrantSleepLock(),
        new SleepReadWriteLock(),
        new BoundedBuffer<>(CONNECTIONS));
  }

  private static Server theirs(int requests) {
    return new Server(
        requests,
        new ReentrantLock(),
        new ReentrantReadWriteLock(),
        new ArrayBlockingQueue<>(CONNECTIONS));
  }

  private static void tell(Narrator narrator, String subject, Outcome outcome) {
    narrator.result(
        subject,
        "%,d requests in %,.0f ms, worst wait %,.0f ms",
        outcome.served(),
        outcome.millis(),
        outcome.worstWaitMillis());
  }

  private record Outcome(long served, double millis, double worstWaitMillis) {
    static final Outcome NONE = new Outcome(0, 0, 0);

    Outcome plus(Outcome other) {
      return new Outcome(
          served + other.served,
          millis + other.millis,
          Math.max(worstWaitMillis, other.worstWaitMillis));
    }
  }

  /** Only the thread that has borrowed it may touch it. */
  private static final class Connection {
    long served;
    long highestPrice;
  }

  /** A request takes a number, reads or raises a price, and borrows a connection. */
  private static final class Server {
    private final int requests;
    private final Lock numbers;
    private final ReadWriteLock prices;
    private final BlockingQueue<Connection> connections;
    private int nextNumber;
    private long price;

    Server(
        int requests, Lock numbers, ReadWriteLock prices, BlockingQueue<Connection> connections) {
      this.requests = requests;
      this.numbers = numbers;
      this.prices = prices;
      this.connections = connections;
    }

    Outcome run() throws Exception {
      for (int i = 0; i < CONNECTIONS; i++) {
        connections.put(new Connection());
      }
      long[] worstWaits = new long[THREADS];
      CountDownLatch go = new CountDownLatch(1);
      Crew pool =
          Crew.start(
              THREADS,
              member -> {
                go.await();
                Worker worker = new Worker();
                while (worker.serve()) {}
                worstWaits[member] = worker.worstWait;
              });
      long start = System.nanoTime();
      go.countDown();
      pool.join();
      double millis = Crew.millisSince(start);
      return new Outcome(
          connections.stream().mapToLong(connection -> connection.served).sum(),
          millis,
          (double) LongStream.of(worstWaits).max().orElseThrow() / 1e6);
    }

    /** One thread of the pool, which times each call that can block. */
    private final class Worker {
      long worstWait;

      /** Serves a request, or returns false if none is left. */
      boolean serve() throws InterruptedException {
        int number = takeNumber();
        if (number >= requests) {
          return false;
        }
        long charge = lookUpPrice(number % REQUESTS_PER_WRITE == 0);
        long asked = System.nanoTime();
        Connection connection = connections.take();
        waitedSince(asked);
        Crew.compute(STEP);
        connection.served++;
        connection.highestPrice = Math.max(connection.highestPrice, charge);
        asked = System.nanoTime();
        connections.put(connection);
        waitedSince(asked);
        return true;
      }

      private int takeNumber() {
        long asked = System.nanoTime();
        numbers.lock();
        try {
          waitedSince(asked);
          Crew.compute(STEP);
          return nextNumber++;
        } finally {
          numbers.unlock();
        }
      }

      private long lookUpPrice(boolean raise) {
        Lock side = raise ? prices.writeLock() : prices.readLock();
        long asked = System.nanoTime();
        side.lock();
        try {
          waitedSince(asked);
          Crew.compute(STEP);
          return raise ? ++price : price;
        } finally {
          side.unlock();
        }
      }

      private void waitedSince(long asked) {
        worstWait = Math.max(worstWait, System.nanoTime() - asked);
      }
    }
  }
}
