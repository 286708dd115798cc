package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * The state of a {@link GroupLock}, all of it under the guard.
 *
 * <p>A waiter stands first in the <em>line</em>, in arrival order. When the room empties, the group
 * of the oldest waiter has its turn, and all its members in the line are <em>called</em>. Those who
 * are called go in as places come free. A later member of that group is called only when it is at
 * the front of the line, which is to say when no other group was waiting before it.
 *
 * <p>A thread keeps its group pinned while it waits and while it is in.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class GroupRoom extends KeyTable<GroupRoom.Group> {
  final int capacity;

  private final WaitQueue<Member> line = new WaitQueue<>();
  private final WaitQueue<Member> called = new WaitQueue<>();

  /** The group whose turn it is, or null when nobody is in. */
  private @Nullable Group turn;

  private int inside;

  /** A group that is in or waiting. */
  static final class Group extends KeyTable.Entry {
    /** Its members in the line, so that calling them takes no search. */
    private final WaitQueue<Listing> roll = new WaitQueue<>();

    private Group(Object key, int hash) {
      super(key, hash);
    }
  }

  /** The state at one moment. */
  record Snapshot(@Nullable Object group, int inside, int waiting) {}

  private static final class Member extends Waiter {
    final Group group;
    final Listing listing = new Listing(this);

    Member(Group group) {
      this.group = group;
    }
  }

  /** A member's place on its group's roll. Nothing parks on it. */
  private static final class Listing extends Waiter {
    final Member member;

    Listing(Member member) {
      this.member = member;
    }
  }

  GroupRoom(int capacity, Waiting waiting) {
    super("GroupLock", waiting);
    this.capacity = capacity;
  }

  @Override
  Group newEntry(Object key, int hash) {
    return new Group(key, hash);
  }

  /** Lets the current thread in, waiting until the deadline, or not at all if there is none. */
  @CanIgnoreReturnValue
  Outcome enter(Object name, @Nullable Deadline deadline) {
    Group group = pin(name, hash(name));
    Tenancy tenancy = null;
    Outcome outcome = Outcome.TIMED_OUT;
    try {
      tenancy = Tenancy.begin(this);
      if (!tenancy.isNested()) {
        tenancy.group = name;
        outcome = enterPinned(group, deadline);
      } else if (deadline != null && !deadline.isTimed()) {
        throw misuse("asks for group " + name + " but already holds group " + tenancy.group);
      }
      return outcome;
    } finally {
      if (outcome != Outcome.GRANTED) {
        unpin(group);
        if (tenancy != null) {
          tenancy.end();
        }
      }
    }
  }

  private Outcome enterPinned(Group group, @Nullable Deadline deadline) {
    Member member;
    lockGuard();
    try {
      // Those who are called wait only while the room is full, so this cannot pass them.
      if (turn == null || (turn == group && inside < capacity && line.isEmpty())) {
        turn = group;
        inside++;
        return Outcome.GRANTED;
      }
      if (deadline == null) {
        return Outcome.TIMED_OUT;
      }
      member = new Member(group);
      line.add(member);
      group.roll.add(member.listing);
      admit();
    } finally {
      unlockGuard();
    }
    return await(member, deadline);
  }

  /** Lets the current thread out. */
  void leave(Object name) {
    Tenancy tenancy = Tenancy.find(this);
    if (tenancy == null || !(tenancy.group == name || name.equals(tenancy.group))) {
      throw misuse("does not hold group " + name);
    }
    lockGuard();
    try {
      unpinGuarded(requireNonNull(turn));
      inside--;
      admit();
    } finally {
      unlockGuard();
    }
    tenancy.end();
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("group");
  }

  @Override
  protected void withdraw(Waiter waiter) {
    Member member = (Member) waiter;
    if (!called.remove(member)) {
      leaveLine(member);
      admit();
    }
  }

  /** Calls whoever is due, and fills the free places. */
  private void admit() {
    if (inside == 0 && called.isEmpty()) {
      beginNextTurn();
    }
    for (Member next = line.first(); next != null && next.group == turn; next = line.first()) {
      call(next);
    }
    for (Member next = called.first(); next != null && inside < capacity; next = called.first()) {
      called.remove(next);
      inside++;
      grant(next);
    }
  }

  private void beginNextTurn() {
    Member oldest = line.first();
    if (oldest == null) {
      turn = null;
      return;
    }
    turn = oldest.group;
    WaitQueue<Listing> roll = oldest.group.roll;
    for (Listing next = roll.first(); next != null; next = roll.first()) {
      call(next.member);
    }
  }

  private void call(Member member) {
    leaveLine(member);
    called.add(member);
  }

  private void leaveLine(Member member) {
    line.remove(member);
    member.group.roll.remove(member.listing);
  }

  Snapshot snapshot() {
    lockGuard();
    try {
      return new Snapshot(turn == null ? null : turn.key, inside, line.size() + called.size());
    } finally {
      unlockGuard();
    }
  }

  /** Returns the exception for what the current thread did wrong. */
  IllegalMonitorStateException misuse(String what) {
    return new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread()) + " " + what + " of " + label());
  }
}
