package dev.interlock.soak;

import java.util.function.BooleanSupplier;

/**
 * One synchronizer and its workload. It lives for the whole run, so what it leaks adds up.
 *
 * @param synchronizer the object under test
 * @param variant how it was made and is used
 * @param workload what the workers do with it
 * @param workers how many of them there are
 * @param idle whether it says that it is free and that nobody waits
 */
record Subject(
    Object synchronizer, String variant, Workload workload, int workers, BooleanSupplier idle) {
  Subject(Object synchronizer, String variant, Workload workload, BooleanSupplier idle) {
    this(synchronizer, variant, workload, workload.workers(), idle);
  }

  String name() {
    return synchronizer.getClass().getSimpleName();
  }

  String family() {
    String name = synchronizer.getClass().getPackageName();
    return name.substring(name.lastIndexOf('.') + 1);
  }

  @Override
  public String toString() {
    return name() + " (" + variant + ")";
  }
}
