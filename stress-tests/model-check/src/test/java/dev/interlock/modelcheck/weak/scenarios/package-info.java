/**
 * Scenarios for the weak-memory checker, against the public API.
 *
 * <p>Each test method runs once for each seed, rewritten as the library is. So its own plain fields
 * are checked too: an access that the synchronizer fails to order is a race, and a thread that is
 * never woken is a deadlock. The JDK's plain collections are not checked.
 */
package dev.interlock.modelcheck.weak.scenarios;
