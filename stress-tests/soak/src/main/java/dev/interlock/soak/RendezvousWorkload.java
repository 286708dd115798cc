package dev.interlock.soak;

import dev.interlock.barrier.Rendezvous;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** Workers meet in threes. Each value must be in one group, which all its members see alike. */
final class RendezvousWorkload implements Workload {
  private static final int GROUP_SIZE = 3;

  private final Rendezvous<Character, Long> rendezvous;
  private final String roles;
  private final boolean oneGroupAtATime;
  private final Room room = new Room();
  private final long[] offers = new long[MAX_WORKERS];
  private final LongAdder brought = new LongAdder();
  private final LongAdder seen = new LongAdder();
  private final LongAdder led = new LongAdder();

  /** Takes each worker's role as one letter of {@code roles}. */
  RendezvousWorkload(
      Rendezvous<Character, Long> rendezvous, String roles, boolean oneGroupAtATime) {
    this.rendezvous = rendezvous;
    this.roles = roles;
    this.oneGroupAtATime = oneGroupAtATime;
  }

  @Override
  public int workers() {
    return roles.length();
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // Whichever form made the group, it is closed below.
  public boolean step(Worker worker) throws Exception {
    char role = roles.charAt(worker.id);
    long value = ++offers[worker.id] * MAX_WORKERS + worker.id;
    try (Rendezvous.Group<Character, Long> group =
        worker.fetch(
            () -> rendezvous.meetUninterruptibly(role, value),
            () -> rendezvous.meet(role, value),
            () -> rendezvous.tryMeet(role, value),
            timeout -> rendezvous.tryMeet(role, value, timeout))) {
      if (group == null) {
        return false;
      }
      List<Long> values = group.values();
      Fault.checkEqual(GROUP_SIZE, values.size(), "the size of a group");
      Fault.check(group.values(role).contains(value), "a member is not in its own group");
      long sum = values.stream().mapToLong(Long::longValue).sum();
      brought.add(value);
      seen.add(sum);
      led.add(group.isLeader() ? sum : 0);
      if (oneGroupAtATime) {
        room.visit(worker, values.get(0).intValue(), 1, GROUP_SIZE);
      }
      return true;
    }
  }

  @Override
  public void audit() {
    Fault.checkEqual(brought.sum(), led.sum(), "the sum of the values that leaders saw");
    Fault.checkEqual(
        GROUP_SIZE * brought.sum(), seen.sum(), "the sum of the values that members saw");
  }
}
