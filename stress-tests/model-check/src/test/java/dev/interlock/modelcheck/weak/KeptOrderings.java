package dev.interlock.modelcheck.weak;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The orderings that no scenario needs in full, and why each stays. That nothing catches a
 * weakening is no proof that it is safe. The names are those that the {@link Sweep} prints.
 */
final class KeptOrderings {
  static final Map<String, String> REASONS = new LinkedHashMap<>();

  static {
    keep(
        "It belongs to checked mode or to an agent's probe, which the checker does not run.",
        "BlockHoundProbe.installed",
        "CheckedMode.handler",
        "Holder.newest",
        "Holder.waiting",
        "Holding.inForce",
        "Holding.older",
        "KeyResources$1.shared",
        "Wait.inspected",
        "Waiter.booking");
    keep(
        "The field only publishes what it refers to, so acquire and release would do. Java"
            + " has no such field, and a volatile one needs no handle.",
        "CentralizedBarrier.counter",
        "EpochIndex.slots",
        "Slots.elements",
        "Stripe.latest",
        "Synchronizer.title");
    keep(
        "It changes under a lock. Whoever reads it outside needs only what came before the"
            + " store, which acquire and release would give, and never relies on a store coming"
            + " before a load.",
        "Channel.closed",
        "GuardQueues.first",
        "GuardQueues.woken",
        "PassingQueue.reserved",
        "Queue.next",
        "Queue.woken",
        "SleepAndWakeup.sleeping",
        "SpinningWaiter.mayTry",
        "UpgradableReads.holder",
        "UpgradableReads.successor",
        "UpgradableReads.upgrade");
    keep(
        "It decides only when a waiter is served, or whether to yield. A stale value costs"
            + " time, which no scenario measures. A long must also not tear.",
        "Contender.graceNanos",
        "Contender.hasOwnDueTime",
        "Contender.offerEnds",
        "Contender.ownDueTime",
        "PassingQueue.due",
        "Yielding.banNanos",
        "Yielding.bannedUntil");
    keep(
        "It keeps a lock from stalling while every carrier is pinned, and the checker has no"
            + " carriers.",
        "Contender.offered",
        "SlotWaitQueue.servesPlatformThreads");
    keep(
        "A watcher that is missed looks again on a timer, so a weaker store would only make"
            + " it late.",
        "Watchers.alert");
    keep(
        "Taking a lock needs only the acquire. The full compare-and-set is the plainest form,"
            + " and is the same instruction on x86-64.",
        "FirstInLastOut.trySwitch compareAndSet to acquire",
        "Synchronizer.tryLockQueue compareAndSet to acquire",
        "TestAndSet.tryTake compareAndSet to acquire");
    keep(
        "It picks one winner, for which atomicity is enough. The synchronizer's own state"
            + " orders the data.",
        "HoldFuture.claim compareAndSet to acquire",
        "HoldFuture.claim compareAndSet to release",
        "HoldFuture.unclaimed",
        "UnownedHold.close compareAndSet to acquire",
        "UnownedHold.close compareAndSet to release",
        "UnownedHold.closed");
    keep(
        "It only detects a misuse, for which atomicity is enough. Correct callers order their"
            + " own calls.",
        "OverlapDetector.enter compareAndExchange to acquire",
        "OverlapDetector.enter compareAndExchange to release",
        "OverlapDetector.inside");
    keep(
        "It installs an object that holds only zeros, and the thread's next step is a"
            + " volatile read of the same field. It is too rare to be worth a weaker mode.",
        "CentralizedBarrier.isOpen compareAndSet to acquire",
        "CentralizedBarrier.isOpen compareAndSet to release",
        "ReaderCounts.arriveElsewhere compareAndSet to acquire",
        "ReaderCounts.arriveElsewhere compareAndSet to release");
    keep(
        "The full update before it has already marked the old counter, and whoever finds that"
            + " mark installs a new one too.",
        "CentralizedBarrier.reset compareAndSet to acquire",
        "CentralizedBarrier.reset compareAndSet to release");
    keep(
        "It runs under the queue lock, between volatile accesses to the same word, which"
            + " order as much.",
        "ReadWriteState.freeze compareAndSet to acquire",
        "ReadWriteState.freeze compareAndSet to release");
    keep(
        "The load only supplies a guess to a compare-and-set, which checks it.",
        "ReaderCounts.arrive getVolatile to acquire");
    keep(
        "A direct load only says when to try the compare-and-set. The direct store is the"
            + " release after a stack overflow, which no scenario has.",
        "Synchronizer.queueLocked");
    keep(
        "Its stores go through a handle, and a load needs only to acquire. Java has no such"
            + " field.",
        "SeqLock.sequence",
        "Slot.uses");
    keep(
        "The scenarios' readers only load. The fence also keeps those loads before the"
            + " caller's later stores, and without it only load buffering, which is not modelled,"
            + " would show.",
        "SeqLock.validate acquireFence to load-load");
  }

  private KeptOrderings() {}

  private static void keep(String reason, String... weakenings) {
    for (String weakening : weakenings) {
      if (REASONS.put(weakening, reason) != null) {
        throw new IllegalStateException(weakening + " is listed twice");
      }
    }
  }
}
