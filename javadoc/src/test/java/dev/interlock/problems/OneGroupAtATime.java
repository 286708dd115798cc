package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks that all members of a group, as they report it, act before any member of another. */
final class OneGroupAtATime {
  private final Set<String> yetToAct = new HashSet<>();
  private Set<String> current = Set.of();
  private int groups;

  void act(String member, List<String> group) {
    begin(member, Set.copyOf(group));
    ProblemTest.linger();
    end(member);
  }

  /** Returns how many groups have acted, all of them in full. */
  synchronized int groups() {
    assertEquals(Set.of(), yetToAct);
    return groups;
  }

  static long count(String kind, List<String> group) {
    return group.stream().filter(name -> name.startsWith(kind)).count();
  }

  private synchronized void begin(String member, Set<String> group) {
    if (yetToAct.isEmpty()) {
      current = group;
      yetToAct.addAll(group);
      groups++;
    }
    assertEquals(current, group, member + " acts out of turn");
  }

  private synchronized void end(String member) {
    assertTrue(yetToAct.remove(member), member + " was not expected");
  }
}
