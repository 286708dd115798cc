package dev.interlock.problems;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.barrier.Rendezvous.Group;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.List;
import java.util.Map;

/**
 * Santa sleeps until all nine reindeer are home, or three elves need help. If both are so, the
 * reindeer come first. He sees to one group at a time, and other elves wait until it has gone.
 *
 * <p>The two groups are two recipes, in order of priority. Santa is an ingredient of both, so
 * nothing is decided while he is busy.
 */
final class SantaClaus {
  private enum Role {
    SANTA,
    REINDEER,
    ELF
  }

  private final Rendezvous<Role, String> door =
      Rendezvous.recipe(Map.of(Role.SANTA, 1, Role.REINDEER, 9))
          .or(Map.of(Role.SANTA, 1, Role.ELF, 3))
          .oneGroupAtATime()
          .build();
  private final FifoSemaphore santaReady = new FifoSemaphore(0);

  void santa(Action.With<List<String>> prepareSleigh, Action.With<List<String>> inviteElves)
      throws InterruptedException {
    try (Group<Role, String> group = door.meet(Role.SANTA)) {
      List<String> reindeer = group.values(Role.REINDEER);
      if (reindeer.isEmpty()) {
        inviteElves.run(group.values(Role.ELF));
      } else {
        prepareSleigh.run(reindeer);
      }
      santaReady.release(group.size() - 1);
    }
  }

  void reindeer(String name, Action getHitched) throws InterruptedException {
    visit(Role.REINDEER, name, getHitched);
  }

  void elf(String name, Action getHelp) throws InterruptedException {
    visit(Role.ELF, name, getHelp);
  }

  private void visit(Role role, String name, Action action) throws InterruptedException {
    try (Group<Role, String> group = door.meet(role, name)) {
      santaReady.acquire();
      action.run();
    }
  }
}
