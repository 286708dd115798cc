/**
 * Monitors: mutual exclusion together with waiting for a state. {@link
 * dev.interlock.monitor.Monitor} suits most uses, and {@link dev.interlock.monitor.BoundedBuffer}
 * replaces {@link java.util.concurrent.ArrayBlockingQueue}.
 */
@NullMarked
package dev.interlock.monitor;

import org.jspecify.annotations.NullMarked;
