/**
 * What the suites and Interlock's own tests are scripted with. It is not exported, and may change
 * in any release.
 *
 * <pre>{@code
 * a.run(lock::lock);
 * Call<Void> waiter = b.queue(lock::lockInterruptibly); // Returns once B is parked.
 * b.interrupt();
 * waiter.fails(InterruptedException.class);
 * }</pre>
 */
@NullMarked
package dev.interlock.testing;

import org.jspecify.annotations.NullMarked;
