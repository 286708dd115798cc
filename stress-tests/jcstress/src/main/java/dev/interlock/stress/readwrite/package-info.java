/** The read-write locks, the sequence lock and read-copy-update. */
package dev.interlock.stress.readwrite;
