/**
 * JUnit 5 suites for your own locks, conditions and blocking queues. Extend one, and pass it a
 * factory and the {@link dev.interlock.testkit.Trait traits} that your class promises:
 *
 * <pre>{@code
 * class FairLockTest extends LockContract {
 *   FairLockTest() {
 *     super(() -> new ReentrantLock(true), Trait.REENTRANT, Trait.OWNED, Trait.FIFO);
 *   }
 * }
 * }</pre>
 *
 * <p>A failure names the guarantee and what was seen. A call that has not ended after 30 seconds,
 * or as many as the system property {@code test.limit} says, is a hang: the failure then ends with
 * the threads' stacks, and the rest of that suite is skipped.
 */
@NullMarked
package dev.interlock.testkit;

import org.jspecify.annotations.NullMarked;
