package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.semaphore.FifoSemaphore;

/**
 * As in the {@link Barbershop}, one barber serves one customer at a time, and a customer who finds
 * the shop full goes away. But now he must serve them in the order they came through the door.
 *
 * <p>Each customer brings a semaphore of his own, and puts it in line while he is still in the
 * doorway. So the barber calls one particular customer, however slow that one is.
 */
final class FifoBarbershop {
  private final FifoSemaphore places = FifoSemaphore.bounded(Barbershop.CAPACITY);
  private final FifoSemaphore doorway = new FifoSemaphore(1);
  private final BoundedBuffer<FifoSemaphore> line = new BoundedBuffer<>(Barbershop.CAPACITY);
  private final FifoSemaphore barberDone = new FifoSemaphore(0);
  private final FifoSemaphore customerDone = new FifoSemaphore(0);

  void customer(Action enter, Action getHaircut, Action goAway) throws InterruptedException {
    if (!places.tryAcquire()) {
      goAway.run();
      return;
    }
    FifoSemaphore myTurn = new FifoSemaphore(0);
    try (Hold entering = doorway.hold()) {
      enter.run();
      line.put(myTurn);
    }
    myTurn.acquire();
    getHaircut.run();
    barberDone.acquire();
    customerDone.release();
    places.release();
  }

  void barber(Action cutHair) throws InterruptedException {
    line.take().release();
    cutHair.run();
    barberDone.release();
    customerDone.acquire();
  }
}
