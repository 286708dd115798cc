package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.lock.GroupLock;

/**
 * Baboons cross a canyon hand over hand on one rope. Two that meet will fight and fall, and more
 * than five will break it. A stream of baboons going one way must not hold up the other side for
 * ever.
 *
 * <p>This is the {@link UnisexBathroom} in the open air: a baboon's group is its heading.
 */
final class BaboonCrossing {
  enum Heading {
    EAST,
    WEST
  }

  private final GroupLock<Heading> rope = new GroupLock<>(5);

  void baboon(Heading heading, Action cross) throws InterruptedException {
    try (Hold grip = rope.hold(heading)) {
      cross.run();
    }
  }
}
