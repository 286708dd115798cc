package dev.interlock.textbook.wrong;

import dev.interlock.textbook.machine.Machine;
import dev.interlock.textbook.machine.Shared;
import java.util.List;

/**
 * Wrong: {@link dev.interlock.textbook.PetersonLock} with its two stores swapped. Both threads can
 * get in.
 *
 * @see <a href="../../../../../../../guide/textbook/wrong-attempts.md">The manual</a>
 */
public final class SwappedPetersonLock {
  private final List<Shared<Boolean>> wants = List.of(new Shared<>(false), new Shared<>(false));
  private final Shared<Integer> turn = new Shared<>(0);

  public void lock(int me) {
    int other = 1 - me;
    turn.set(other); // Wrong: it gives way before it has said that it wants the lock.
    wants.get(me).set(true);
    while (wants.get(other).get() && turn.get() == other) {
      Machine.spin();
    }
  }

  public void unlock(int me) {
    wants.get(me).set(false);
  }
}
