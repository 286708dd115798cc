/**
 * Locks. {@link dev.interlock.lock.SleepLock} suits most uses, and {@link
 * dev.interlock.lock.ReentrantSleepLock} replaces {@link java.util.concurrent.locks.ReentrantLock}.
 */
@NullMarked
package dev.interlock.lock;

import org.jspecify.annotations.NullMarked;
