/** The exclusive locks, and the scenarios that every kind of lock can run. */
package dev.interlock.stress.lock;
