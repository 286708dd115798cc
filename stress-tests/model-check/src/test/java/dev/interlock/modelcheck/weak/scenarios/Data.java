package dev.interlock.modelcheck.weak.scenarios;

/** A plain variable. Only the synchronizer under test can keep its accesses from racing. */
final class Data {
  int value;

  Data() {}

  Data(int value) {
    this.value = value;
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }
}
