package dev.interlock.modelcheck.explore;

/**
 * One call that could wait, with the steps of the schedule at which things happened.
 *
 * @param waited when it first parked, by when it had surely queued, or {@link #NEVER}
 * @param spun when it first yielded, or {@link #NEVER}
 */
public record Attempt(
    Actor actor, Form form, long began, long waited, long spun, long ended, boolean succeeded) {
  public static final long NEVER = Long.MAX_VALUE;
}
