/**
 * A first-in, first-out semaphore, one for every key, and the lightswitch that lets a crowd share
 * one permit.
 */
@NullMarked
package dev.interlock.semaphore;

import org.jspecify.annotations.NullMarked;
