/** The semaphore and the lightswitch. */
package dev.interlock.stress.semaphore;
