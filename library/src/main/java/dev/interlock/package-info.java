/**
 * The types that all synchronizers share, and the rules that they all follow. The <a
 * href="{@docRoot}/README.html">manual</a> has recipes, and helps you choose a class.
 *
 * <ul>
 *   <li>A wait comes in five forms: interruptible, uninterruptible, try, and timed by {@code (long,
 *       TimeUnit)} or by {@code Duration}. An uninterruptible wait keeps the interrupt status. A
 *       time-out never overflows, and one of zero or less does not wait.
 *   <li>A call that fails, by an interrupt, a time-out, a refusal or a callback that throws,
 *       changes nothing. Only a barrier breaks instead.
 *   <li>When a grant and an interrupt or time-out land together, one of them wins. If the grant
 *       wins, the call succeeds and the interrupt status stays set.
 *   <li>Misuse throws instead of hanging, and the message names the values and threads involved.
 *   <li>Where a class promises an order, its try forms keep it too.
 *   <li>Queries and {@code toString} give a snapshot for monitoring. They never wait for a holder.
 * </ul>
 *
 * <h2 id="passing">Bounded passing</h2>
 *
 * <p>The classes that replace the JDK's default ones let a newcomer pass the threads that wait,
 * which is fast, but only for a limited time. A waiter gets its turn within about a millisecond,
 * plus a quarter of a millisecond for each waiter ahead of it, besides the time that they take to
 * wake and for which they hold it. Then the next release keeps the lock for it. During or after a
 * burst of releases microseconds apart, that may be up to 32 releases later. The lock may go on to
 * each of the threads that wait at that moment, and a try fails until they have had it. A virtual
 * thread whose turn it is, and that finds no carrier for a millisecond, can be passed until it
 * does, by later waiters too, and gets longer each time.
 *
 * <h2 id="pools">In a {@code ForkJoinPool}</h2>
 *
 * <p>A worker that waits for an event lets its pool start another worker, because the task that
 * brings the event may be queued behind it. That covers conditions, guards, channels, queues,
 * rings, barriers and rendezvous. If the pool may not grow, or is stopping, the worker just waits.
 * A wait for a lock, for a permit or for the readers of an {@code Rcu} never grows the pool.
 *
 * <h2 id="event-loops">On an event loop</h2>
 *
 * <p>A release, an untimed try, a query, an {@code Rcu} read and a one-to-one ring's {@code offer}
 * and {@code poll} never park. They may wait while another thread takes a few steps, and yield if
 * it is slow. Once BlockHound is installed they spin instead, so it does not report them, and it
 * needs no configuration. Install it before the library's first use if the library's class loader
 * cannot see it. A {@code BoundedBuffer} and a many-to-many ring take a lock even in {@code offer}
 * and {@code poll}, as {@code ArrayBlockingQueue} does, so those calls can park and be reported. A
 * release that lets in a future also runs its callbacks, or calls its executor, and parks if they
 * do.
 *
 * <h2 id="pinned">When every carrier is pinned</h2>
 *
 * <p>A class that keeps strict order hands itself to one particular waiter. If that is a virtual
 * thread, it needs a carrier to go on. So the class can stall if every carrier is pinned by a
 * thread that waits for it. A virtual thread is pinned while it runs a class initializer or waits
 * for one, while it has native code on its stack, and before JDK 24 inside {@code synchronized}.
 *
 * <p>With bounded passing, a pinned thread that asks for a free lock gets it, even if the oldest
 * waiter has no carrier. It may have to wait a millisecond for that, and a try may fail meanwhile.
 * As with the JDK's default classes, a pinned thread that finds the lock <em>held</em> queues
 * behind the waiters that are there, and can stall if they never get a carrier.
 *
 * <h2 id="errors">When the JVM throws an error</h2>
 *
 * <p>A call allocates what it needs before it changes anything, so after an {@link
 * java.lang.OutOfMemoryError} it has acquired nothing. A lock is not left taken without an owner,
 * and a condition wait leaves with all its holds back. A {@link java.lang.StackOverflowError} can
 * strike any call, so less can be promised: a release that overflows may leave the caller holding,
 * or may fail to wake the next thread, which then keeps later ones waiting too. One inside a ring
 * can lose an element, and one inside an acquire of several keys or of a read lock that meets a
 * writer can leave that taken.
 */
@NullMarked
package dev.interlock;

import org.jspecify.annotations.NullMarked;
