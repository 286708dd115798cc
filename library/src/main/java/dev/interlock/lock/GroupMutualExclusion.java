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
 * The algorithm of {@link GroupLock}: group mutual exclusion, with a capacity. The queue lock
 * protects all its state.
 *
 * <pre>
 * turn        the group that is in, or null if the room is empty
 * inside      how many threads are in
 * thisTurn    waiters of that group who need only a free place, oldest first
 * laterTurns  all other waiters, of any group, oldest first
 * </pre>
 *
 * <p><b>Admission.</b> A newcomer goes in if the room is empty. If its group is in and nobody waits
 * for a later turn, it belongs to this turn, and goes in as soon as there is a place. Otherwise it
 * waits for a later turn.
 *
 * <p><b>Release.</b> A thread that leaves gives its place to the oldest waiter of this turn. When
 * the room empties, the group of the oldest waiter has the next turn, and all its waiters join that
 * turn. A member that comes later joins it only if all who were ahead of it give up.
 *
 * <p>A thread keeps its group pinned in the {@link KeyTable} while it waits and while it is in, so
 * groups are compared by identity here.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class GroupMutualExclusion extends KeyTable<GroupMutualExclusion.Group> {
  final int capacity;

  private final WaitQueue<Member> laterTurns = new WaitQueue<>();
  private final WaitQueue<Member> thisTurn = new WaitQueue<>();

  /** The threads that are in. */
  private final ThreadTable<Visit> visits = new ThreadTable<>();

  /** The group whose turn it is, or null when nobody is in. */
  private @Nullable Group turn;

  private int inside;

  /** A group that is in or waiting. */
  static final class Group extends KeyTable.Entry {
    /** Its members that wait for a later turn, so that beginning its turn takes no search. */
    private final WaitQueue<GroupLink> waiters = new WaitQueue<>();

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

    /** Null for one that joined the present turn as it came. */
    @Nullable GroupLink link;

    Member(Visit visit) {
      this.visit = visit;
      this.group = visit.group;
    }
  }

  /** A member's place among its group's waiters. Nothing parks on it. */
  private static final class GroupLink extends Waiter {
    final Member member;

    GroupLink(Member member) {
      super(member);
      this.member = member;
    }
  }

  GroupMutualExclusion(int capacity, Waiting waiting) {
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
        // Those of this turn wait only while the room is full, so this cannot pass them.
        if (turn == null || (turn == group && inside < capacity && laterTurns.isEmpty())) {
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
        unpinLocked(group);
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
    if (member.group == turn && laterTurns.isEmpty()) {
      thisTurn.add(member);
    } else {
      GroupLink link = new GroupLink(member);
      member.link = link;
      laterTurns.add(member);
      member.group.waiters.add(link);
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
        unpinLocked(visit.group);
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
    unpinLocked(member.group);
    if (!thisTurn.remove(member)) {
      leaveLaterTurns(member);
      admit();
    }
  }

  /** Begins the next turn if this one is over, and fills the free places. */
  private void admit() {
    if (inside == 0 && thisTurn.isEmpty()) {
      beginNextTurn();
    }
    for (Member next = laterTurns.first();
        next != null && next.group == turn;
        next = laterTurns.first()) {
      joinThisTurn(next);
    }
    for (Member next = thisTurn.first();
        next != null && inside < capacity;
        next = thisTurn.first()) {
      thisTurn.remove(next);
      letIn(next.visit);
      grant(next);
    }
  }

  private void beginNextTurn() {
    Member oldest = laterTurns.first();
    if (oldest == null) {
      turn = null;
      return;
    }
    turn = oldest.group;
    WaitQueue<GroupLink> waiters = oldest.group.waiters;
    for (GroupLink next = waiters.first(); next != null; next = waiters.first()) {
      joinThisTurn(next.member);
    }
  }

  private void joinThisTurn(Member member) {
    leaveLaterTurns(member);
    thisTurn.add(member);
  }

  private void leaveLaterTurns(Member member) {
    laterTurns.remove(member);
    member.group.waiters.remove(requireNonNull(member.link));
  }

  Snapshot snapshot() {
    lockQueue();
    try {
      return new Snapshot(
          turn == null ? null : turn.key, inside, laterTurns.size() + thisTurn.size());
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
