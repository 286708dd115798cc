/**
 * The test kit. Extend {@link dev.interlock.testing.ConcurrentTest} and script a scenario with its
 * {@link dev.interlock.testing.Actor actors}:
 *
 * <pre>{@code
 * a.run(lock::lock);
 * Call<Void> waiter = b.queue(lock::lockInterruptibly); // Returns once B is parked.
 * b.interrupt();
 * waiter.fails(InterruptedException.class);
 * }</pre>
 *
 * <p>A lock joins {@link dev.interlock.testing.LockContract} and {@link
 * dev.interlock.testing.ConditionContract} by extending them.
 */
package dev.interlock.testing;
