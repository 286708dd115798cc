package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.semaphore.FifoSemaphore;

/**
 * A bigger shop holds 20 customers, and has a sofa for 4, 3 chairs with a barber each, and 1 till.
 * Customers stand, then sit on the sofa, then in a chair, and whoever has waited longest moves up.
 * Each pays a barber before leaving. One who finds the shop full goes away.
 *
 * <p>Each piece of furniture is a semaphore, and its queue keeps the order. A customer gives up the
 * sofa only when he has a chair. With several barbers at work a signal must reach the right person,
 * so each visit has semaphores of its own.
 */
final class HilzersBarbershop {
  private final FifoSemaphore shop = FifoSemaphore.bounded(20);
  private final FifoSemaphore sofa = FifoSemaphore.bounded(4);
  private final FifoSemaphore chairs = FifoSemaphore.bounded(3);
  private final FifoSemaphore till = FifoSemaphore.bounded(1);
  private final BoundedBuffer<Visit> seated = new BoundedBuffer<>(3);

  private static final class Visit {
    final String customer;
    final FifoSemaphore haircut = new FifoSemaphore(0);
    final FifoSemaphore money = new FifoSemaphore(0);
    final FifoSemaphore receipt = new FifoSemaphore(0);

    Visit(String customer) {
      this.customer = customer;
    }
  }

  /** Returns false if the shop was full. */
  boolean customer(String name, Action enter, Action sitOnSofa, Action sitInChair, Action pay)
      throws InterruptedException {
    if (!shop.tryAcquire()) {
      return false;
    }
    Visit visit = new Visit(name);
    enter.run();

    sofa.acquire();
    sitOnSofa.run();

    try (Hold chair = chairs.hold()) {
      sitInChair.run();
      sofa.release();
      seated.put(visit);
      visit.haircut.acquire();
    }

    try (Hold paying = till.hold()) {
      pay.run();
      visit.money.release();
      visit.receipt.acquire();
    }
    shop.release();
    return true;
  }

  void barber(Action.With<String> cutHair, Action.With<String> takePayment)
      throws InterruptedException {
    Visit visit = seated.take();
    cutHair.run(visit.customer);
    visit.haircut.release();

    visit.money.acquire();
    takePayment.run(visit.customer);
    visit.receipt.release();
  }
}
