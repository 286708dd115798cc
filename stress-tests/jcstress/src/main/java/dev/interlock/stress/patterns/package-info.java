/** Locks by key and by group, and the rendezvous. */
package dev.interlock.stress.patterns;
