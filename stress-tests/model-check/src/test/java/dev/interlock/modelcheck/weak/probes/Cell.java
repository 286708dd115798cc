package dev.interlock.modelcheck.weak.probes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A variable that is read and written in a mode given by name. */
final class Cell {
  static final VarHandle VALUE;

  static {
    try {
      VALUE = MethodHandles.lookup().findVarHandle(Cell.class, "value", int.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("value", e);
    }
  }

  private int value;

  void store(String mode, int stored) {
    switch (mode) {
      case "plain" -> value = stored;
      case "opaque" -> VALUE.setOpaque(this, stored);
      case "release" -> VALUE.setRelease(this, stored);
      case "volatile" -> VALUE.setVolatile(this, stored);
      default -> throw new IllegalArgumentException(mode);
    }
  }

  int load(String mode) {
    return switch (mode) {
      case "plain" -> value;
      case "opaque" -> (int) VALUE.getOpaque(this);
      case "acquire" -> (int) VALUE.getAcquire(this);
      case "volatile" -> (int) VALUE.getVolatile(this);
      default -> throw new IllegalArgumentException(mode);
    };
  }
}
