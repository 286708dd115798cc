package dev.interlock.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a wait is for, as events and checked mode need to know it.
 *
 * @param word the word for it in an event
 * @param owner the thread that has what it wants, if one is known
 * @param needs the locks that it cannot end without
 * @param mode how it wants them
 * @param regains whether the thread has given the lock up, and cannot return without it
 */
public record Purpose(
    String word, @Nullable Thread owner, Ownership needs, Ownership.Mode mode, boolean regains) {

  /** Returns the purpose of a wait for something that no thread owns. */
  public static Purpose of(String word) {
    return of(word, null, Ownerships.UNCHECKED, Ownership.Mode.EXCLUSIVE);
  }

  /** Returns the purpose of a wait for a lock. */
  public static Purpose of(
      String word, @Nullable Thread owner, Ownership needs, Ownership.Mode mode) {
    return new Purpose(word, owner, needs, mode, /* regains= */ false);
  }

  /** Returns the purpose of a wait for an event, and then for the same lock. */
  public Purpose after(String event, boolean regains) {
    return new Purpose(event, null, needs, mode, regains);
  }
}
