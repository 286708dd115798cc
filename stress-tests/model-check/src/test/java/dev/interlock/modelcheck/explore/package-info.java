/**
 * Runs a scenario under Fray, in many schedules.
 *
 * <p>Fray lets one thread run at a time, and asks a {@link
 * dev.interlock.modelcheck.explore.Schedule} which is next. Test code is not instrumented: between
 * two calls into the library or to a pause of the {@link dev.interlock.modelcheck.explore.Run} it
 * is atomic, so it keeps its books in plain fields and collections.
 */
package dev.interlock.modelcheck.explore;
