package dev.interlock.internal;

import dev.interlock.internal.checked.Access;
import dev.interlock.internal.checked.Resource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a wait is for, as events and checked mode need to know it.
 *
 * @param mode the word for it in an event
 * @param owner the thread that has what it wants, if one is known
 * @param locks the checked locks that it cannot end without
 * @param access how it wants them
 * @param regains whether the thread has given the lock up, and cannot return without it
 */
public record Purpose(
    String mode, @Nullable Thread owner, List<Resource> locks, Access access, boolean regains) {

  /** Returns the purpose of a wait for something that no thread owns. */
  public static Purpose of(String mode) {
    return new Purpose(mode, null, List.of(), Access.EXCLUSIVE, false);
  }

  /** Returns the purpose of a wait for an event, and then for the same lock. */
  public Purpose after(String event, boolean regains) {
    return new Purpose(event, null, locks, access, regains);
  }
}
