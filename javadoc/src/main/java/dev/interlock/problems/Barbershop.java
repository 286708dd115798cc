package dev.interlock.problems;

import dev.interlock.semaphore.FifoSemaphore;

/**
 * A shop has one barber, who sleeps while there are no customers. A customer who finds the shop
 * full goes away. The others wait, and have their hair cut one at a time.
 *
 * <p>A haircut lies between two handshakes, one to begin and one to end it. The barber calls
 * "next!" to the room at large, so a customer who is slow to sit down can be passed; {@link
 * FifoBarbershop} mends that.
 */
final class Barbershop {
  static final int CAPACITY = 4;

  private final FifoSemaphore places = FifoSemaphore.bounded(CAPACITY);
  private final FifoSemaphore customerReady = new FifoSemaphore(0);
  private final FifoSemaphore barberReady = new FifoSemaphore(0);
  private final FifoSemaphore barberDone = new FifoSemaphore(0);
  private final FifoSemaphore customerDone = new FifoSemaphore(0);

  void customer(Action enter, Action getHaircut, Action goAway) throws InterruptedException {
    if (!places.tryAcquire()) {
      goAway.run();
      return;
    }
    enter.run();
    customerReady.release();
    barberReady.acquire();
    getHaircut.run();
    barberDone.acquire();
    customerDone.release();
    places.release();
  }

  void barber(Action cutHair) throws InterruptedException {
    customerReady.acquire();
    barberReady.release();
    cutHair.run();
    barberDone.release();
    customerDone.acquire();
  }
}
