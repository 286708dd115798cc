package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;

/**
 * Three kinds of thread share a linked list. Searchers only look, so any number may run together.
 * Inserters add at the end, which searchers can bear but another inserter cannot. A deleter must be
 * alone.
 *
 * <p>To a deleter, searchers and inserters are all just readers, so they share one lightswitch. As
 * in {@link ReadersFirst}, a steady stream of them keeps the deleters out.
 */
final class SearchInsertDelete {
  private final FifoSemaphore list = new FifoSemaphore(1);
  private final Lightswitch sharers = Lightswitch.over(list);
  private final FifoSemaphore tail = new FifoSemaphore(1);

  void searcher(Action search) throws InterruptedException {
    try (Hold shared = sharers.hold()) {
      search.run();
    }
  }

  void inserter(Action insert) throws InterruptedException {
    try (Hold onlyInserter = tail.hold();
        Hold shared = sharers.hold()) {
      insert.run();
    }
  }

  void deleter(Action delete) throws InterruptedException {
    try (Hold alone = list.hold()) {
      delete.run();
    }
  }
}
