package dev.interlock.testing;

import java.util.concurrent.ArrayBlockingQueue;

/** Checks the contract suite itself, against the queue that defines the contract. */
class BlockingQueueContractOnTheJdkTest extends BlockingQueueContract {
  BlockingQueueContractOnTheJdkTest() {
    super(ArrayBlockingQueue::new, Sharing.MANY_TO_MANY);
  }
}
