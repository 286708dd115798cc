/** The barrier. */
package dev.interlock.stress.barrier;
