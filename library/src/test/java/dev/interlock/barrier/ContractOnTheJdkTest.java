package dev.interlock.barrier;

import java.util.concurrent.CyclicBarrier;

/** Checks the contract suite itself, against the class that defines the contract. */
class ContractOnTheJdkTest extends CyclicBarrierContract {
  ContractOnTheJdkTest() {
    super(CyclicBarrier::new);
  }
}
