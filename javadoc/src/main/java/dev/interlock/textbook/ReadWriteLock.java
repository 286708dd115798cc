package dev.interlock.textbook;

/**
 * Lets in any number of readers, or one writer. The three forms differ in who goes first.
 *
 * @see <a href="../../../../../../guide/textbook/README.md">The manual</a>
 */
public interface ReadWriteLock {
  void lockRead();

  void unlockRead();

  void lockWrite();

  void unlockWrite();
}
