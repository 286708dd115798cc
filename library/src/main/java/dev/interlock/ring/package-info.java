/**
 * Ring buffers after Linux's kfifo, for objects, bytes and records. One producer and one consumer
 * use a ring at the same time with no lock between them.
 *
 * <h2 id="sides">Sides</h2>
 *
 * <p>Each method of a ring says who may call it: the <em>producer</em>, the <em>consumer</em> or
 * <em>any thread</em>. A ring made by a constructor is one-to-one: only one thread at a time may be
 * in a producer's method, and only one in a consumer's. A side may pass to another thread if the
 * old thread's last call happens-before the new one's first.
 *
 * <p id="misuse">A call that overlaps another on its side of a one-to-one ring throws {@link
 * java.util.ConcurrentModificationException}, and so does one made from within another. That is
 * certain if both wait, and in checked mode. Otherwise it is a best effort: the ring may already
 * have lost or repeated data, so treat the exception as a bug to mend.
 *
 * <p>A ring made by a {@code manyToMany} factory has one lock for each side, so any thread may call
 * any method. A thread that waits for data or space does not hold its side's lock. Waiters are
 * served in no promised order.
 *
 * <h2 id="wake-up-delay">Wake-up delay</h2>
 *
 * <p>A side that moves wakes the other side at once. In a one-to-one ring, a side that has made
 * many moves without finding a sleeper stops paying for a memory fence, until it finds one again.
 * Meanwhile it can miss a thread that falls asleep in the same instant. Such a thread therefore
 * looks again by itself after 0.1 ms, which in practice is the worst delay. It goes on looking at
 * growing intervals, never more than a second apart, which is the bound that holds on any hardware.
 * Every other sleeper cannot be missed, and parks without a timer.
 *
 * <h2 id="slip">Slip</h2>
 *
 * <p>Two sides that work on one cache line slow each other down. So a call on a one-to-one ring
 * that finds itself close behind a moving side may spin for about a microsecond, and one that must
 * wait spins for half of that first. {@link dev.interlock.Waiting#PARK} turns both off, and {@code
 * KFifo}'s single {@code offer} and {@code poll} never do either.
 */
@NullMarked
package dev.interlock.ring;

import org.jspecify.annotations.NullMarked;
