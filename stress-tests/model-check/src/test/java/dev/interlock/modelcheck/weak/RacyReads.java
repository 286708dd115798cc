package dev.interlock.modelcheck.weak;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The deliberate races, each with its reason. Any other race fails. A listed load still sees stale
 * values, so the scenarios also try the reason.
 *
 * <p>A place is a field, or {@code []} for array elements, and the method that one of the two
 * accesses is in. A field by itself may race anywhere.
 */
final class RacyReads {
  /** The library's places, with their reasons. */
  static final Map<String, String> LIBRARY = new LinkedHashMap<>();

  static {
    allow(
        "A thread asks only whether it is the one named there. That changes only within its own"
            + " calls, so a stale value gives the same answer.",
        "Ownable.owner in OwnedLock.isHeldByCurrentThread",
        "Ownable.owner in KeyState.owner",
        "Ownable.owner in FirstInLastOut.isSwitching",
        "CentralizedBarrier.actor in CentralizedBarrier.refuseInAction");
    allow(
        "The value matters only to the thread that set it. Any other goes on to a check that is"
            + " ordered, or has the same answer either way.",
        "GuardedMutex.choosing in GuardedMutex.requireNotChoosing",
        "HandOffSemaphore.hasHadFutures in HandOffSemaphore.completeNextPending",
        "EpochReclamation.reclaiming in EpochReclamation.isReclaiming");
    allow(
        "It is set once, to an object that is safe through its final fields. A thread that finds"
            + " null has never asked for it, or looks again under the queue lock.",
        "ReadWriteAlgorithm.upgradable in ReadWriteAlgorithm.upgradable");
    allow(
        "It only saves a look-up. An unlock checks that it holds the lock which it finds there.",
        "KeyLock.latest",
        "Slot.synchronizer in Slot.peek");
    allow(
        "It only chooses between spinning, yielding, napping and parking, which are all safe.",
        "Spinner.losses",
        "Spinner.waitsToSkip",
        "Waiter.previous in Waiter.isNext",
        "Waiter.queuedAhead",
        "Waiter.home in WaitQueue.contains",
        "WaitQueue.last in WaitQueue.last");
    allow(
        "It only moves the release at which the clock is read or the oldest waiter gets its turn.",
        "PassingQueue.releases",
        "PassingQueue.inBurst",
        "PassingQueue.lastClockReading",
        "Waiter.deadline in Contender.isOutOfTime",
        "ReaderCounts.baseReleases",
        "[] in ReaderCounts.countRelease");
    allow(
        "It names the owner for a query or a message, and is out of date on return in any case.",
        "Ownable.owner in OwnedLock.owner",
        "UpgradableReads.holds in UpgradableReads.owner");
    allow(
        "Outside its lock a queue's length, or a count of holds, is an estimate.",
        "BoundedPassing.readersWaiting in BoundedPassing.readersWaiting",
        "ReadWriteAlgorithm.writersReads in ReadWriteAlgorithm.writersReads",
        "WaitQueue.size in WaitQueue.size");
    allow(
        "An Rcu's toString walks its epochs without the lock. A stale link leads only to older ones.",
        "Epoch.older in EpochReclamation.describe");
    allow(
        "A buffer's toString takes no lock, and may miss or repeat an element. It acquires each.",
        "Slots.head in Slots.snapshot",
        "Slots.size in Slots.snapshot",
        "[] in Slots.snapshot");
    allow(
        "A ring's iterator may read a slot during a bulk copy. It then finds the consumer's claim,"
            + " and drops what it read.",
        "[] in ElementRing.setAll",
        "[] in ElementRing.free");
  }

  /** A SeqLock's optimistic reader, and the programs that test the checker. */
  private static final Set<String> SCENARIOS =
      Set.of(
          "Pair.first in Pair.guess", "Pair.second in Pair.guess", "Cell.value", "Programs.leaked");

  /** The places that have excused a race in this JVM. */
  static final Set<String> USED = ConcurrentHashMap.newKeySet();

  private static final Set<String> PLACES = new HashSet<>(LIBRARY.keySet());

  static {
    PLACES.addAll(SCENARIOS);
  }

  private RacyReads() {}

  private static void allow(String reason, String... places) {
    for (String place : places) {
      LIBRARY.put(place, reason);
    }
  }

  static String place(String location, String method) {
    return location + " in " + method;
  }

  static boolean names(String field) {
    return PLACES.stream().anyMatch(place -> place.equals(field) || place.startsWith(field + " "));
  }

  static boolean namesElementsIn(String method) {
    return PLACES.contains(place("[]", method));
  }

  static boolean excuses(Access access) {
    String location = access.location.name();
    String place = PLACES.contains(location) ? location : place(location, access.site.method);
    boolean listed = PLACES.contains(place);
    if (listed) {
      USED.add(place);
    }
    return listed;
  }
}
