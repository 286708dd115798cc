/**
 * Ring buffers after Linux's kfifo, for objects, bytes and records. One producer and one consumer
 * use a ring at the same time with no lock between them.
 *
 * <h2 id="ends">Ends</h2>
 *
 * <p>Each method of a ring says who may call it: the <em>producer</em>, the <em>consumer</em> or
 * <em>any thread</em>. A ring made by a constructor is one-to-one: only one thread at a time may be
 * in a producer's method, and only one in a consumer's. An end may pass to another thread if the
 * old thread's last call happens-before the new one's first.
 *
 * <p id="misuse">A call that overlaps another on its end of a one-to-one ring throws {@link
 * java.util.ConcurrentModificationException}, and so does one made from within another. That is
 * certain if both wait, and in checked mode. Otherwise it is a best effort: the ring may already
 * have lost or repeated data, so treat the exception as a bug to mend.
 *
 * <p>A ring made by a {@code manyToMany} factory has one lock for each end, so any thread may call
 * any method. A thread that waits for data or space does not hold its end's lock.
 *
 * <h2 id="passing">Bounded passing</h2>
 *
 * <p>The waiters on an end of a many-to-many ring are served oldest first. A newcomer may pass
 * them, which is fast, but only for about a millisecond plus a quarter of one for each waiter
 * ahead. That is besides the time for which there is no data or space, for which those ahead are
 * waking, and for which calls hold the end. Then the end is kept for the oldest. A call that does
 * not wait for data or space, such as {@code poll()}, waits until that thread has been in, as it
 * would for the lock, and then goes ahead of the other waiters. So does a wait whose time has run
 * out, for its last try. So neither finds a ring empty or full that is not.
 *
 * <p>If the oldest is a virtual thread that does not come, others may enter again after a
 * millisecond. So a thread that <a href="../package-summary.html#pinned">pins the last carrier</a>
 * gets the data or space that it finds, within some tenths of a second if a platform thread was
 * ahead. One that found none, and fell asleep behind the oldest, waits for that thread to run, as
 * it would in an {@code ArrayBlockingQueue}. One that gave way to a virtual thread which did come
 * is in the queue too, and can stall if the waiters ahead of it then get no carrier.
 *
 * <h2 id="wake-up-delay">Wake-up delay</h2>
 *
 * <p>An end that moves wakes the other end at once. In a one-to-one ring, an end that has made many
 * moves without finding a sleeper stops paying for a memory fence, until it finds one again.
 * Meanwhile it can miss a thread that falls asleep in the same instant. Such a thread therefore
 * looks again by itself after 0.1 ms, which in practice is the worst delay. It goes on looking at
 * growing intervals, never more than a second apart, which is the bound that holds on any hardware.
 * Every other sleeper cannot be missed, and parks without a timer.
 *
 * <h2 id="slip">Slip</h2>
 *
 * <p>Two ends that work on one cache line slow each other down. So a call on a one-to-one ring that
 * must wait first spins for about half a microsecond, to let the other end get ahead. {@link
 * dev.interlock.Waiting#PARK} turns that off.
 */
@NullMarked
package dev.interlock.ring;

import org.jspecify.annotations.NullMarked;
