package dev.interlock.faulty;

import dev.interlock.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A counter that loses updates. */
public final class FaultyCounter {
  private static final VarHandle COUNT = Handles.field(MethodHandles.lookup(), "count", int.class);

  private int count;

  public void addThroughHandle() {
    COUNT.setRelease(this, (int) COUNT.getAcquire(this) + 1);
  }

  public void addPlainly() {
    count++;
  }

  public int count() {
    return count;
  }
}
