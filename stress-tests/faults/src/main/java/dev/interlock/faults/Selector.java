package dev.interlock.faults;

/**
 * Names some tests.
 *
 * @param stress whether they are jcstress tests, and not JUnit's
 * @param name for jcstress, a name that its jar accepts; for JUnit, see {@link FirstFailure}
 */
record Selector(boolean stress, String name) {
  @Override
  public String toString() {
    return stress ? "jcstress " + name : name;
  }
}
