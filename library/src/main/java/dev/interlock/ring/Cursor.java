package dev.interlock.ring;

import dev.interlock.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The words that one side of a ring writes. The position is kept twice, on separate cache lines:
 * once for the side itself, and once for the other side, whose reads take that line away.
 *
 * <p>The padding relies on HotSpot's laying out fields of one size in the order of their
 * declaration. Where a JVM does not, only speed suffers.
 */
@SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"}) // The padding and the handles.
abstract class Cursor {
  private static final VarHandle POSITION =
      Handles.field(MethodHandles.lookup(), "position", long.class);
  private static final VarHandle PUBLISHED =
      Handles.field(MethodHandles.lookup(), "published", long.class);

  private long a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14;

  /** How many slots this side has claimed. It runs freely, so only differences mean anything. */
  private long position;

  /** How far this side knows that it may go. It lags behind the truth, which is safe. */
  long limit;

  /** Not zero while a call is inside a {@link SoleSide}. Long, to stay in here. */
  long inside;

  /**
   * Not zero if the other {@link SharedSide} has a waiter that asks to hear of the next move. It
   * spares each move a look at that side's line, which is on a busy cache line.
   */
  volatile long watched;

  private long b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14;

  /** How many slots this side is done with. Between operations it equals the position. */
  private volatile long published;

  private long c0, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12, c13, c14;

  Cursor(long start) {
    position = start;
    limit = start;
    published = start;
  }

  /** Returns the position to the thread that has entered this side, which alone may change it. */
  final long position() {
    return position;
  }

  /** Moves the position to the end of the slots that this side is about to hand over. */
  final void claim(long end) {
    POSITION.setOpaque(this, end); // Ordered by the release of the slots; read in claimed().
  }

  /** Returns the position to any thread. It orders nothing by itself. */
  final long claimed() {
    return (long) POSITION.getOpaque(this);
  }

  final void publish(long end) {
    PUBLISHED.setRelease(this, end); // Hands over the slots; pairs with the read in published().
  }

  /** Publishes, and orders that before this thread's later volatile reads. */
  final void publishWithFence(long end) {
    published = end;
  }

  /** Returns how far this side is done, and shows any thread what it did to the slots before. */
  final long published() {
    return published;
  }
}
