/** A first-in, first-out semaphore, and the lightswitch that lets a crowd share one permit. */
@NullMarked
package dev.interlock.semaphore;

import org.jspecify.annotations.NullMarked;
