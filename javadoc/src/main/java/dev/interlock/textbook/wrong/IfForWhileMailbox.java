package dev.interlock.textbook.wrong;

import dev.interlock.textbook.ConditionVariable;
import dev.interlock.textbook.SleepLock;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;

/**
 * Wrong: a {@link dev.interlock.textbook.Mailbox} with {@code if} for {@code while}. Another thread
 * can take the letter before the woken one has the lock.
 *
 * @see <a href="../../../../../../../guide/textbook/wrong-attempts.md">The manual</a>
 */
public final class IfForWhileMailbox<E> {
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
    if (letters.isEmpty()) { // Wrong: it does not test again.
      filled.await();
    }
    E letter = Objects.requireNonNull(letters.poll(), "the mailbox is empty");
    emptied.signal();
    lock.unlock();
    return letter;
  }
}
