package dev.interlock.problems;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.barrier.Rendezvous.Group;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.List;
import java.util.Map;

/**
 * Hackers and serfs share a boat that crosses only with exactly four aboard. Three of one kind
 * would gang up on the fourth, so it takes four of a kind or two of each. When all have boarded,
 * exactly one of them rows.
 *
 * <p>Each safe crew is a recipe, and the rendezvous picks a leader, who takes the oars.
 */
final class RiverCrossing {
  enum Traveller {
    HACKER,
    SERF
  }

  private final Rendezvous<Traveller, String> dock =
      Rendezvous.recipe(Map.of(Traveller.HACKER, 4))
          .or(Map.of(Traveller.SERF, 4))
          .or(Map.of(Traveller.HACKER, 2, Traveller.SERF, 2))
          .oneGroupAtATime()
          .build();
  private final FifoSemaphore aboard = new FifoSemaphore(0);

  void traveller(Traveller kind, String name, Action board, Action.With<List<String>> row)
      throws InterruptedException {
    try (Group<Traveller, String> crew = dock.meet(kind, name)) {
      board.run();
      aboard.release();
      if (crew.isLeader()) {
        aboard.acquire(4);
        row.run(crew.values());
      }
    }
  }
}
