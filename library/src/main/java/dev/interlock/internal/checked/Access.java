package dev.interlock.internal.checked;

/** The ways to hold a lock. */
public enum Access {
  /** The hold of a lock that has no other kind. */
  EXCLUSIVE(""),
  /** The exclusive hold of a read-write lock. */
  WRITE("the write lock of "),
  /** A read hold, which may have to wait for other readers, by way of a queued writer. */
  READ("the read lock of "),
  /** A read hold that passes queued writers, and so never waits for other readers. */
  PASSING_READ("the read lock of "),
  /** The part of an upgradable hold that keeps out other upgraders. The rest is a read hold. */
  UPGRADABLE("the upgradable lock of ");

  /** What goes before the lock's label in a report. */
  final String prefix;

  Access(String prefix) {
    this.prefix = prefix;
  }

  boolean isShared() {
    return this == READ || this == PASSING_READ;
  }
}
