package dev.interlock.testing;

/**
 * How a lock that joins a contract suite departs from the plainest kind: one that parks, has
 * conditions, checks its owner, refuses a second lock by that owner, and promises no order.
 */
public enum Trait {
  /** The holder may lock again, and must unlock as often. */
  REENTRANT,
  /** It does not know who holds it, so it can refuse neither a foreign unlock nor a second lock. */
  UNOWNED,
  /** Its waiters never park. */
  SPINS,
  /** It serves waiters in the order they queued. */
  FIFO,
  /** Its {@code newCondition()} throws {@code UnsupportedOperationException}. */
  NO_CONDITIONS
}
