package dev.interlock.tour;

import dev.interlock.Hold;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.monitor.WaitChannels;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;

/** {@link Monitor}, {@link HoareMonitor}, {@link WaitChannels} and {@link BoundedBuffer}. */
final class MonitorStop implements Stop {
  @Override
  public void visit(Narrator narrator) throws Exception {
    takeTurns(narrator);
    narrator.scene("One thread signals another that waits. Who runs next?");
    signalAndContinue(narrator);
    signalAndWait(narrator);
    wakeOneKey(narrator);
    drainAfterShutdown(narrator);
  }

  private static void takeTurns(Narrator narrator) throws Exception {
    narrator.scene("Five threads each wait for their turn, last one first. Nobody signals.");
    Monitor monitor = new Monitor();
    List<Integer> order = new ArrayList<>();
    Crew.start(
            5,
            member -> {
              try (Hold inside = monitor.holdWhen(() -> order.size() == 4 - member)) {
                order.add(member);
              }
            })
        .join();
    narrator.result("Monitor", "they went in the order %s", order);
  }

  private static void signalAndContinue(Narrator narrator) throws Exception {
    Monitor monitor = new Monitor();
    Condition signalled = monitor.newCondition();
    List<String> order = new ArrayList<>();
    Crew waiter =
        Crew.start(
            1,
            member -> {
              try (Hold inside = monitor.hold()) {
                while (order.isEmpty()) {
                  signalled.await();
                }
                order.add("the waiter");
              }
            });
    try (Hold inside = monitor.holdWhen(() -> monitor.hasWaiters(signalled))) {
      signalled.signal();
      order.add("the signaller");
    }
    waiter.join();
    narrator.result("Monitor", "%s", String.join(", then ", order));
  }

  private static void signalAndWait(Narrator narrator) throws Exception {
    HoareMonitor monitor = new HoareMonitor();
    HoareMonitor.Condition signalled = monitor.newCondition();
    List<String> order = new ArrayList<>();
    AtomicInteger entered = new AtomicInteger();
    Crew waiter =
        Crew.start(
            1,
            member -> {
              try (Hold inside = monitor.hold()) {
                entered.incrementAndGet();
                signalled.await();
                order.add("the waiter");
              }
            });
    Crew.until(() -> entered.get() == 1);
    try (Hold inside = monitor.hold()) {
      signalled.signal();
      order.add("the signaller");
    }
    waiter.join();
    narrator.result("HoareMonitor", "%s", String.join(", then ", order));
  }

  private static void wakeOneKey(Narrator narrator) throws Exception {
    narrator.scene("Three threads sleep on \"disk\" and two on \"net\".");
    WaitChannels<String> channels = new WaitChannels<>();
    SleepLock lock = new SleepLock();
    Crew sleepers =
        Crew.start(
            5,
            member -> {
              try (Hold held = lock.hold()) {
                channels.sleep(member < 3 ? "disk" : "net", lock);
              }
            });
    Crew.until(() -> channels.getWaitQueueLength("disk") + channels.getWaitQueueLength("net") == 5);
    int woken = channels.wakeup("disk");
    int asleep = channels.getWaitQueueLength("net");
    narrator.result("WaitChannels", "wakeup(\"disk\") wakes %d, and %d sleep on", woken, asleep);
    channels.wakeup("net");
    sleepers.join();
  }

  private static void drainAfterShutdown(Narrator narrator) throws Exception {
    narrator.scene("Three producers feed two consumers through ten slots, and then shut down.");
    BoundedBuffer<Integer> buffer = new BoundedBuffer<>(10);
    AtomicInteger taken = new AtomicInteger();
    AtomicInteger stopped = new AtomicInteger();
    Crew consumers =
        Crew.start(
            2,
            member -> {
              try {
                while (true) {
                  taken.addAndGet(buffer.take());
                }
              } catch (BoundedBuffer.ShutdownException drained) {
                stopped.incrementAndGet();
              }
            });
    Crew.start(
            3,
            member -> {
              for (int i = 0; i < 1_000; i++) {
                buffer.put(1);
              }
            })
        .join();
    buffer.shutdown();
    consumers.join();
    narrator.result(
        "BoundedBuffer", "%,d elements taken, %d consumers let go", taken.get(), stopped.get());
  }
}
