package dev.interlock.internal;

import dev.interlock.internal.checked.Access;
import org.jspecify.annotations.Nullable;

/**
 * Where a lock says who holds it. With a wait's {@link Purpose}, that is all that a synchronizer
 * knows of diagnostics: it makes the same calls whether checked mode is on or off.
 *
 * <pre>{@code
 * Ownership.Attempt attempt = ownership.attempt(Mode.EXCLUSIVE, deadline);
 * if (acquire(deadline)) {
 *   attempt.succeeded();
 * }
 * ...
 * ownership.released(Mode.EXCLUSIVE);
 * }</pre>
 *
 * <p>The calls are made by the thread that they speak of, and never under a queue lock. Each read
 * hold is told, but of a reentrant exclusive hold only the outermost. {@link Ownerships} makes
 * instances.
 */
public interface Ownership {
  /**
   * Says that the current thread is about to acquire, before anything has changed. It may run the
   * user's handler, and throw what that throws.
   *
   * @param deadline when the thread will give up, or null if it will not wait
   */
  Attempt attempt(Mode mode, @Nullable Deadline deadline);

  /** Says that the owner is about to let go for a wait, and then to take it back. It may throw. */
  void willRegain(Mode mode);

  /** Says that a hold of the current thread is over, or about to be. It allocates nothing. */
  void released(Mode mode);

  /** An acquisition that has begun. One that fails needs no further call. */
  interface Attempt {
    /** Says that the thread now holds the lock. It allocates nothing. */
    void succeeded();
  }

  /** The ways to hold a lock. */
  enum Mode {
    /** The hold of a lock that has no other kind. */
    EXCLUSIVE(Access.EXCLUSIVE),
    /** The exclusive hold of a read-write lock. */
    WRITE(Access.WRITE),
    /** A read hold, which may have to wait for other readers, by way of a queued writer. */
    READ(Access.READ),
    /** A read hold that passes queued writers, and so never waits for other readers. */
    PASSING_READ(Access.PASSING_READ),
    /** The part of an upgradable hold that keeps out other upgraders. The rest is a read hold. */
    UPGRADABLE(Access.UPGRADABLE);

    final Access access;

    Mode(Access access) {
      this.access = access;
    }
  }
}
