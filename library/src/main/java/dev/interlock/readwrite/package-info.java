/**
 * Synchronizers for data that is read more often than it is written.
 *
 * <p>{@link dev.interlock.readwrite.SleepReadWriteLock} replaces {@link
 * java.util.concurrent.locks.ReentrantReadWriteLock}, starves nobody and suits most uses. Three
 * more locks have the same methods and keep a strict order: {@link
 * dev.interlock.readwrite.PhaseFairReadWriteLock}, {@link
 * dev.interlock.readwrite.WriterPriorityReadWriteLock} and {@link
 * dev.interlock.readwrite.ReaderPriorityReadWriteLock}. {@link
 * dev.interlock.readwrite.KeyedReadWriteLock} is a lock for every key. {@link
 * dev.interlock.readwrite.SeqLock} guards a few fields that readers can read again, and {@link
 * dev.interlock.readwrite.Rcu} a value that is replaced whole and must be closed.
 *
 * <p id="waiting">In the rules of the four locks, a thread <em>waits</em> from the moment that it
 * queues. One that cannot enter and finds nobody queued may first try again for a few microseconds,
 * unless the lock has {@link dev.interlock.Waiting#PARK}. Each try obeys the rule, but the thread
 * has no place in line until it queues.
 */
@NullMarked
package dev.interlock.readwrite;

import org.jspecify.annotations.NullMarked;
