/**
 * Synchronizers for data that is read more often than it is written.
 *
 * <p>Three locks replace {@link java.util.concurrent.locks.ReentrantReadWriteLock} and differ only
 * in whom they admit first; {@link dev.interlock.readwrite.PhaseFairReadWriteLock} starves nobody
 * and suits most uses. {@link dev.interlock.readwrite.SeqLock} guards a few fields that readers can
 * read again, and {@link dev.interlock.readwrite.Rcu} a value that is replaced whole and must be
 * closed.
 *
 * <p id="waiting">In the rules of the three locks, a thread <em>waits</em> from the moment that it
 * queues. One that cannot enter and finds nobody queued may first try again for a few microseconds,
 * unless the lock has {@link dev.interlock.Waiting#PARK}. Each try obeys the rule, but the thread
 * has no place in line until it queues.
 */
@NullMarked
package dev.interlock.readwrite;

import org.jspecify.annotations.NullMarked;
