package dev.interlock.textbook;

import dev.interlock.textbook.machine.Machine;
import dev.interlock.textbook.machine.Shared;
import java.util.List;

/**
 * Gary Peterson's lock for two threads, numbered 0 and 1, from loads and stores alone.
 *
 * @see <a href="../../../../../../guide/textbook/peterson-lock.md">The manual</a>
 */
public final class PetersonLock {
  private final List<Shared<Boolean>> wants = List.of(new Shared<>(false), new Shared<>(false));
  private final Shared<Integer> turn = new Shared<>(0);

  public void lock(int me) {
    int other = 1 - me;
    wants.get(me).set(true);
    turn.set(other); // Whoever gives way last is the one that waits.
    while (wants.get(other).get() && turn.get() == other) {
      Machine.spin();
    }
  }

  public void unlock(int me) {
    wants.get(me).set(false);
  }
}
