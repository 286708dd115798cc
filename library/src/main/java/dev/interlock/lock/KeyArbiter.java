package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.KeyTable;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Ownership;
import dev.interlock.internal.Ownerships;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link KeyedLock}: which request gets its keys. One queue lock protects the
 * owners and the queues of all keys. {@link KeyRequests} finds the keys, and does not come here for
 * a single key that no other thread holds or wants.
 *
 * <pre>
 * for each key      owner       the thread that holds it, or null
 *                   queue       a claim of each request that waits for it, oldest first
 *                   bar         the oldest of those claims that may not be passed any more
 * for each waiter   ticket      its place in the order of arrival
 *                   passesLeft  how many more later requests may take a key that it wants
 * </pre>
 *
 * <p><b>Admission.</b> A request may go when all its keys are free and no waiter ahead of it, in
 * the queue of any of them, has run out of passes. It then takes them all in one step, which costs
 * each waiter that it passes one pass. Otherwise it joins all its queues in one step, so all queues
 * agree on who is ahead, and the oldest waiter waits for holders only. A <em>nested</em> request,
 * from a thread that holds keys already, ignores the passes: the waiter ahead may be waiting for
 * it.
 *
 * <p><b>Release.</b> Only two events can let a waiter go: a key is freed, or a waiter that barred
 * the way gives up. The thread that causes either hands each key, in the same step, to its oldest
 * waiter that may go.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class KeyArbiter extends Synchronizer {
  /** The ticket of a request that has not queued, and so comes after all that have. */
  private static final long NEWCOMER = Long.MAX_VALUE;

  final int maxPasses;
  private long tickets;
  private long grants;

  /** A key that is held or wanted. It is not final, so that a test can count the looks at it. */
  static class KeyState extends KeyTable.Entry {
    final KeyTable<KeyState> table;

    final Ownership ownership;

    private final WaitQueue<Claim> queue = new WaitQueue<>();

    /** The oldest claim in the queue whose waiter has run out of passes, or null. */
    private @Nullable Claim bar;

    private int nestedClaims;

    KeyState(Object key, int hash, KeyTable<KeyState> table, Ownership ownership) {
      super(key, hash);
      this.table = table;
      this.ownership = ownership;
    }

    /** Outside the queue lock it is a hint, unless a thread asks whether it is the owner itself. */
    @Nullable Thread owner() {
      return getExclusiveOwnerThread();
    }

    void setOwner(@Nullable Thread owner) {
      setExclusiveOwnerThread(owner);
    }

    /** Outside the queue lock it is a hint. */
    int queueLength() {
      return queue.size();
    }

    /** The admission rule, for one key of a request. */
    private boolean isOpenTo(long ticket, boolean nested) {
      return owner() == null && (nested || bar == null || bar.waiter.ticket >= ticket);
    }
  }

  /** The wait of a request, with a claim on each of its keys. It is itself the first of them. */
  private static final class KeyWaiter extends Claim {
    final KeyState[] keys;
    final Claim[] claims;
    final boolean nested;
    long ticket;
    int passesLeft;

    /** The last grant that passed it, so that one which shares several keys counts once. */
    long passedBy;

    /** Which key kept it waiting at the last look. */
    int obstacle;

    /** The next of those that have been given their keys in one step, until they are granted. */
    @Nullable KeyWaiter nextAdmitted;

    KeyWaiter(KeyState[] keys, boolean nested, int maxPasses) {
      super(keys[0]);
      this.waiter = this;
      this.keys = keys;
      this.nested = nested;
      this.passesLeft = maxPasses;
      this.claims = new Claim[keys.length];
      for (int i = 0; i < keys.length; i++) {
        claims[i] = i == 0 ? this : new Claim(keys[i], this);
      }
    }

    /** Begins at the last obstacle, so that freeing its keys one by one is not quadratic. */
    boolean mayGo() {
      for (int left = keys.length; left > 0; left--) {
        if (!keys[obstacle].isOpenTo(ticket, nested)) {
          return false;
        }
        obstacle = obstacle + 1 == keys.length ? 0 : obstacle + 1;
      }
      return true;
    }

    /** Points thread dumps at a key that is held. It reads without the queue lock, as they do. */
    @Override
    protected Object blocker(Object synchronizer) {
      KeyState held = firstHeld(keys);
      return held == null ? keys[0] : held;
    }
  }

  /** A waiter's place in the queue of one of its keys. */
  private static class Claim extends Waiter {
    final KeyState key;

    @SuppressWarnings("NullAway.Init") // The waiter's constructor sets it.
    KeyWaiter waiter;

    Claim(KeyState key) {
      this.key = key;
    }

    Claim(KeyState key, KeyWaiter waiter) {
      super(waiter);
      this.key = key;
      this.waiter = waiter;
    }
  }

  KeyArbiter(int maxPasses, Waiting waiting) {
    super("KeyedLock", waiting);
    this.maxPasses = maxPasses;
  }

  /** Takes keys, which may repeat, waiting until the deadline, or not at all if there is none. */
  boolean acquire(KeyState[] keys, boolean nested, @Nullable Deadline deadline) {
    if (deadline == null) {
      return takeOrQueue(keys, nested, null);
    }
    if (firstHeld(keys) == null ? takeOrQueue(keys, nested, null) : retryBriefly(keys, nested)) {
      return true;
    }
    KeyWaiter waiter = new KeyWaiter(keys, nested, maxPasses);
    return takeOrQueue(keys, nested, waiter) || await(waiter, deadline) == Outcome.GRANTED;
  }

  /** Gives a holder an instant to leave, because most do, and a hand-off costs far more. */
  private boolean retryBriefly(KeyState[] keys, boolean nested) {
    for (KeyState key : keys) {
      if (!key.queue.isEmpty()) {
        return false;
      }
    }
    return retryBriefly(() -> firstHeld(keys) == null && takeOrQueue(keys, nested, null));
  }

  /** Returns whether it took the keys. If not, it has queued the waiter, if there is one. */
  private boolean takeOrQueue(KeyState[] keys, boolean nested, @Nullable KeyWaiter waiter) {
    lockQueue();
    try {
      for (KeyState key : keys) {
        if (!key.isOpenTo(NEWCOMER, nested)) {
          if (waiter != null) {
            joinQueues(waiter);
          }
          return false;
        }
      }
      take(keys, Thread.currentThread(), NEWCOMER);
      return true;
    } finally {
      unlockQueue();
    }
  }

  /** Frees keys, and hands them on. */
  void release(KeyState[] keys) {
    lockQueue();
    try {
      for (KeyState key : keys) {
        key.setOwner(null);
      }
      handOn(keys, /* freed= */ true);
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected void withdraw(Waiter waiter) {
    KeyWaiter leaving = (KeyWaiter) waiter;
    leaveQueues(leaving);
    if (leaving.passesLeft == 0) {
      handOn(leaving.keys, /* freed= */ false);
    }
  }

  /** Hands on those of the keys that are free, and grants their new owners oldest first. */
  private void handOn(KeyState[] keys, boolean freed) {
    KeyWaiter waiter = admit(keys, 0, keys.length, freed);
    while (waiter != null) {
      KeyWaiter next = waiter.nextAdmitted;
      waiter.nextAdmitted = null;
      grant(waiter);
      waiter = next;
    }
  }

  /** Admits waiters to a range of the keys, and links them oldest first. It needs no heap. */
  private @Nullable KeyWaiter admit(KeyState[] keys, int from, int to, boolean freed) {
    if (to - from == 1) {
      return admit(keys[from], freed);
    }
    int middle = (from + to) >>> 1;
    KeyWaiter one = admit(keys, from, middle, freed);
    KeyWaiter other = admit(keys, middle, to, freed);
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    KeyWaiter first = one.ticket < other.ticket ? one : other;
    KeyWaiter rest = first == one ? other : one;
    for (KeyWaiter last = first; rest != null; last = requireNonNull(last.nextAdmitted)) {
      KeyWaiter next = last.nextAdmitted;
      if (next == null || rest.ticket < next.ticket) {
        last.nextAdmitted = rest;
        rest = next;
      }
    }
    return first;
  }

  /** Gives a key, if it is free, to its oldest waiter that may go, and returns that waiter. */
  private @Nullable KeyWaiter admit(KeyState key, boolean freed) {
    if (key.owner() != null) {
      return null;
    }
    for (Claim claim = key.queue.first(); claim != null; claim = key.queue.after(claim)) {
      KeyWaiter waiter = claim.waiter;
      if (waiter.mayGo()) {
        take(waiter.keys, waiter.thread(), waiter.ticket);
        leaveQueues(waiter);
        return waiter;
      }
      // Only a nested request can go from here on, and it waits for nothing but keys to be freed.
      if (claim == key.bar && !(freed && key.nestedClaims > 0)) {
        break;
      }
    }
    return null;
  }

  /** Makes a thread the owner of keys, which passes each waiter for them with an older ticket. */
  private void take(KeyState[] keys, Thread thread, long ticket) {
    grants++;
    for (KeyState key : keys) {
      for (Claim claim = key.queue.first();
          claim != null && claim.waiter.ticket < ticket;
          claim = key.queue.after(claim)) {
        pass(claim.waiter);
      }
      key.setOwner(thread);
    }
  }

  private void pass(KeyWaiter waiter) {
    if (waiter.passesLeft > 0 && waiter.passedBy != grants) {
      waiter.passedBy = grants;
      waiter.passesLeft--;
      barIfOutOfPasses(waiter);
    }
  }

  private static void barIfOutOfPasses(KeyWaiter waiter) {
    if (waiter.passesLeft == 0) {
      for (Claim claim : waiter.claims) {
        KeyState key = claim.key;
        if (key.bar == null || key.bar.waiter.ticket > waiter.ticket) {
          key.bar = claim;
        }
      }
    }
  }

  private void joinQueues(KeyWaiter waiter) {
    waiter.ticket = tickets++;
    for (Claim claim : waiter.claims) {
      Claim last = claim.key.queue.last();
      if (last == null || last.waiter != waiter) { // Or else it named this key twice.
        claim.key.queue.add(claim);
        claim.key.nestedClaims += waiter.nested ? 1 : 0;
      }
    }
    barIfOutOfPasses(waiter);
  }

  private static void leaveQueues(KeyWaiter waiter) {
    for (Claim claim : waiter.claims) {
      KeyState key = claim.key;
      if (key.bar == claim) {
        key.bar = nextBar(claim);
      }
      if (key.queue.remove(claim)) {
        key.nestedClaims -= waiter.nested ? 1 : 0;
      }
    }
  }

  private static @Nullable Claim nextBar(Claim bar) {
    Claim claim = bar.key.queue.after(bar);
    while (claim != null && claim.waiter.passesLeft > 0) {
      claim = bar.key.queue.after(claim);
    }
    return claim;
  }

  /** Outside the queue lock the answer is a hint. */
  private static @Nullable KeyState firstHeld(KeyState[] keys) {
    for (KeyState key : keys) {
      if (key.owner() != null) {
        return key;
      }
    }
    return null;
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    KeyState[] keys = ((KeyWaiter) waiter).keys;
    KeyState held = firstHeld(keys);
    Thread owner = held == null ? null : held.owner();
    return Purpose.of("key", owner, ownershipOf(keys), Ownership.Mode.EXCLUSIVE);
  }

  static Ownership ownershipOf(KeyState[] keys) {
    return Ownerships.ofAll(keys, key -> key.ownership);
  }

  @Override
  protected List<Waiter> barring(Waiter waiter) {
    KeyWaiter blocked = (KeyWaiter) waiter;
    List<Waiter> ahead = new ArrayList<>();
    lockQueue();
    try {
      for (Claim own : blocked.claims) {
        for (Claim bar = own.key.queue.contains(own) && !blocked.nested ? own.key.bar : null;
            bar != null && bar.waiter.ticket < blocked.ticket;
            bar = nextBar(bar)) {
          ahead.add(bar.waiter);
        }
      }
    } finally {
      unlockQueue();
    }
    return ahead;
  }
}
