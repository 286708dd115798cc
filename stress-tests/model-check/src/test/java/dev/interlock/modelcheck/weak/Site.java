package dev.interlock.modelcheck.weak;

import java.lang.reflect.Field;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One instruction of a rewritten class. Its hook finds it again by its number. */
final class Site {
  enum Kind {
    LOAD,
    STORE,
    UPDATE,
    /** An update that stores only if it finds the value that it expects. */
    COMPARE,
    FENCE,
    /** A call into the JDK. */
    CALL
  }

  private static volatile Site[] all = new Site[1024];
  private static int count;

  final int number;

  /** Such as {@code Mutex.give}. A lambda counts as the method that it is written in. */
  final String method;

  /** Such as {@code Mutex.java:84}. */
  final String line;

  final Kind kind;
  final Mode declared;

  /** The method that it calls, or the field that it names, or "[]" for an array element. */
  final String operand;

  /** The field that it names, as the application's loader has it. */
  final @Nullable Field field;

  final boolean inLibrary;
  final boolean racesOnElements;

  /** The same as {@link #declared}, unless a {@link Weakening} is being tried. */
  Mode mode;

  /** Whether it has run beside another thread since this was last cleared. */
  boolean reached;

  @Nullable Variable variable;

  Site(
      String method,
      String line,
      Kind kind,
      Mode mode,
      String operand,
      @Nullable Field field,
      boolean inLibrary) {
    this.method = method;
    this.line = line;
    this.kind = kind;
    this.declared = mode;
    this.mode = mode;
    this.operand = operand;
    this.field = field;
    this.inLibrary = inLibrary;
    this.racesOnElements = RacyReads.namesElementsIn(method);
    this.number = register(this);
  }

  private static synchronized int register(Site site) {
    Site[] table = count < all.length ? all : Arrays.copyOf(all, 2 * count);
    table[count] = site;
    all = table;
    return count++;
  }

  static Site numbered(int number) {
    return all[number];
  }

  /** Returns the sites of the classes that have been loaded so far. */
  static synchronized Site[] all() {
    return Arrays.copyOf(all, count);
  }

  @Override
  public String toString() {
    return method + "(" + line + ")";
  }
}
