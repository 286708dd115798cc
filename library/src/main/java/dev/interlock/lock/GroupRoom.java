package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.KeyTable;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.ThreadTable;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * The state of a {@link GroupLock}, all of it under the queue lock.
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

  /** The threads that are in. */
  private final ThreadTable<Visit> visits = new ThreadTable<>();

  /** The group whose turn it is, or null when nobody is in. */
  private @Nullable Group turn;

  private int inside;

  /** A group that is in or waiting. */
  static final class Group extends KeyTable.Entry {
    /** Its members in the line, so that calling them takes no search. */
    private final WaitQueue<Listing> roll = new WaitQueue<>();

    private Group(Object name) {
      super(name, name.hashCode());
    }
  }

  /** A thread that is in or waiting. */
  private static final class Visit extends ThreadTable.Entry {
    /** The object by which it named its group. */
    final Object name;

    Group group;

    Visit(Object name) {
      this.name = name;
      this.group = new Group(name);
    }
  }

  /** The state at one moment. */
  record Snapshot(@Nullable Object group, int inside, int waiting) {}

  private static final class Member extends Waiter {
    final Visit visit;
    final Group group;

    /** Null for one that was called as it came. */
    @Nullable Listing listing;

    Member(Visit visit) {
      this.visit = visit;
      this.group = visit.group;
    }
  }

  /** A member's place on its group's roll. Nothing parks on it. */
  private static final class Listing extends Waiter {
    final Member member;

    Listing(Member member) {
      super(member);
      this.member = member;
    }
  }

  GroupRoom(int capacity, Waiting waiting) {
    super("GroupLock", waiting);
    this.capacity = capacity;
  }

  /** Lets the current thread in, waiting until the deadline, or not at all if there is none. */
  @CanIgnoreReturnValue
  Outcome enter(Object name, @Nullable Deadline deadline) {
    Visit visit = new Visit(name);
    Group group = pin(visit.group);
    visit.group = group;
    Visit earlier;
    Member member = null;
    boolean stays = false;
    lockQueue();
    try {
      earlier = visits.find(visit.id());
      if (earlier == null) {
        // Those who are called wait only while the room is full, so this cannot pass them.
        if (turn == null || (turn == group && inside < capacity && line.isEmpty())) {
          letIn(visit);
          stays = true;
          turn = group;
          return Outcome.GRANTED;
        }
        if (deadline != null) {
          member = new Member(visit);
          queue(member);
          stays = true;
        }
      }
    } finally {
      if (!stays) {
        unpinGuarded(group);
      }
      unlockQueue();
    }
    if (deadline == null) {
      return Outcome.TIMED_OUT;
    }
    if (earlier != null && !deadline.isTimed()) {
      throw misuse("asks for group " + name + " but already holds group " + earlier.name);
    }
    return member == null ? Outcome.TIMED_OUT : await(member, deadline);
  }

  private void queue(Member member) {
    if (member.group == turn && line.isEmpty()) {
      called.add(member);
    } else {
      Listing listing = new Listing(member);
      member.listing = listing;
      line.add(member);
      member.group.roll.add(listing);
    }
  }

  private void letIn(Visit visit) {
    visits.add(visit);
    inside++;
  }

  /** Lets the current thread out. */
  void leave(Object name) {
    long id = ThreadTable.currentId();
    Visit visit;
    lockQueue();
    try {
      visit = visits.find(id);
      if (visit != null && visit.name == name) {
        visits.remove(visit);
        unpinGuarded(visit.group);
        inside--;
        admit();
        return;
      }
    } finally {
      unlockQueue();
    }
    if (visit == null || !name.equals(visit.name)) {
      throw misuse("does not hold group " + name);
    }
    leave(visit.name);
  }

  boolean isHeldByCurrentThread() {
    long id = ThreadTable.currentId();
    lockQueue();
    try {
      return visits.find(id) != null;
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("group");
  }

  @Override
  protected void withdraw(Waiter waiter) {
    Member member = (Member) waiter;
    unpinGuarded(member.group);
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
      letIn(next.visit);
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
    member.group.roll.remove(requireNonNull(member.listing));
  }

  Snapshot snapshot() {
    lockQueue();
    try {
      return new Snapshot(turn == null ? null : turn.key, inside, line.size() + called.size());
    } finally {
      unlockQueue();
    }
  }

  /** Returns the exception for what the current thread did wrong. */
  private IllegalMonitorStateException misuse(String what) {
    return new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread()) + " " + what + " of " + label());
  }
}
