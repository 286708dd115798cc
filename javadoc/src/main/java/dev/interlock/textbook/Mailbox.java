package dev.interlock.textbook;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;

/**
 * A Mesa monitor that holds one letter. Each wait is in a loop, because a signal is only a hint.
 *
 * @see <a href="../../../../../../guide/textbook/condition-variable.md">The manual</a>
 */
public final class Mailbox<E> {
  private final SleepLock lock = new SleepLock();
  private final ConditionVariable emptied = new ConditionVariable(lock);
  private final ConditionVariable filled = new ConditionVariable(lock);
  private final Queue<E> letters = new ArrayDeque<>();

  public void put(E letter) {
    Objects.requireNonNull(letter);
    lock.lock();
    while (!letters.isEmpty()) {
      emptied.await();
    }
    letters.add(letter);
    filled.signal();
    lock.unlock();
  }

  public E take() {
    lock.lock();
    while (letters.isEmpty()) {
      filled.await();
    }
    E letter = Objects.requireNonNull(letters.poll(), "the mailbox is empty");
    emptied.signal();
    lock.unlock();
    return letter;
  }
}
