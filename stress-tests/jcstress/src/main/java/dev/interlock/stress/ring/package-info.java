/** Races the two sides of the rings. */
package dev.interlock.stress.ring;
