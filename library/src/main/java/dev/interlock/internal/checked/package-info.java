/**
 * The machinery of checked mode. It is not exported, and it knows nothing of the waiting core.
 *
 * <p>It keeps books beside the locks, and never touches their state. A {@link
 * dev.interlock.internal.checked.Holding} ties a thread to a {@link
 * dev.interlock.internal.checked.Resource} that it holds, and a {@link
 * dev.interlock.internal.checked.Wait} to those that it wants. The books may lag behind the locks,
 * but one thing is always true, and every report rests on it: <em>a thread that is booked as
 * waiting, or has ended, really holds all that it is booked as holding.</em> That is so because
 * only a thread itself books its holds, after it acquires and before it releases. A hand-off in
 * flight is in nobody's books.
 */
@NullMarked
package dev.interlock.internal.checked;

import org.jspecify.annotations.NullMarked;
