package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.together;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.weak.Run.Action;

/** Store buffering between a synchronizer's state and a volatile variable of the user's. */
final class Handshake {
  interface Look {
    boolean seesTheChange() throws Throwable;
  }

  private volatile boolean asked;

  private Handshake() {}

  /** One thread changes the state and reads the variable. The other writes that, and looks. */
  static void oneSeesTheOther(Action change, Look look) throws Throwable {
    Handshake handshake = new Handshake();
    boolean[] saw = new boolean[2];
    together(
        () -> {
          change.run();
          saw[0] = handshake.asked;
        },
        () -> {
          handshake.asked = true;
          saw[1] = look.seesTheChange();
        });
    assertTrue(saw[0] || saw[1], "each missed the other");
  }
}
