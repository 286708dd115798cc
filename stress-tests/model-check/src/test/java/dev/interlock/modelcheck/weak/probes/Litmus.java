package dev.interlock.modelcheck.weak.probes;

import static dev.interlock.modelcheck.weak.Run.together;

import java.lang.invoke.VarHandle;

/** The classic shapes. Each returns the digits that its loads saw. */
public final class Litmus {
  private final Cell x = new Cell();
  private final Cell y = new Cell();
  private final int[] seen = new int[4];
  private final String stores;
  private final String loads;
  private final String fences;

  /** Takes the modes of all stores and loads, and the fences between a thread's two accesses. */
  public Litmus(String stores, String loads, String fences) {
    this.stores = stores;
    this.loads = loads;
    this.fences = fences;
  }

  /** The weak outcome is 10: the flag without the message. */
  public String messagePassing() throws Throwable {
    together(
        () -> {
          x.store(stores, 1);
          fence();
          y.store(stores, 1);
        },
        () -> loadBoth(y, x, 0));
    return digits(2);
  }

  /** The weak outcome is 00: neither sees the other's store. */
  public String storeBuffering() throws Throwable {
    together(() -> storeThenLoad(x, y, 0), () -> storeThenLoad(y, x, 1));
    return digits(2);
  }

  /** The weak outcome is 10: a second load goes back in time. */
  public String coherence() throws Throwable {
    together(() -> x.store(stores, 1), () -> loadBoth(x, x, 0));
    return digits(2);
  }

  /** The weak outcome is 110: the third thread sees an effect without its cause. */
  public String causality() throws Throwable {
    together(
        () -> x.store(stores, 1),
        () -> {
          seen[0] = x.load(loads);
          fence();
          y.store(stores, 1);
        },
        () -> loadBoth(y, x, 1));
    return digits(3);
  }

  /** The weak outcome is 1010: two readers see two stores in opposite orders. */
  public String independentReads() throws Throwable {
    together(
        () -> x.store(stores, 1),
        () -> y.store(stores, 1),
        () -> loadBoth(x, y, 0),
        () -> loadBoth(y, x, 2));
    return digits(4);
  }

  /** The weak outcome is 00: each thread's first store outlasts the other's second. */
  public String twoStoresEach() throws Throwable {
    together(() -> storeBoth(x, y), () -> storeBoth(y, x));
    seen[0] = x.load("volatile") - 1;
    seen[1] = y.load("volatile") - 1;
    return digits(2);
  }

  private void storeBoth(Cell first, Cell second) {
    first.store(stores, 1);
    fence();
    second.store(stores, 2);
  }

  private void storeThenLoad(Cell own, Cell other, int result) {
    own.store(stores, 1);
    fence();
    seen[result] = other.load(loads);
  }

  private void loadBoth(Cell first, Cell second, int result) {
    seen[result] = first.load(loads);
    fence();
    seen[result + 1] = second.load(loads);
  }

  private void fence() {
    for (String fence : fences.split("\\+", -1)) {
      switch (fence) {
        case "none" -> {}
        case "loadLoad" -> VarHandle.loadLoadFence();
        case "storeStore" -> VarHandle.storeStoreFence();
        case "acquire" -> VarHandle.acquireFence();
        case "release" -> VarHandle.releaseFence();
        case "full" -> VarHandle.fullFence();
        default -> throw new IllegalArgumentException(fence);
      }
    }
  }

  private String digits(int count) {
    StringBuilder digits = new StringBuilder();
    for (int i = 0; i < count; i++) {
      digits.append(seen[i]);
    }
    return digits.toString();
  }
}
