/**
 * What the textbook stands on, and the search that tests it.
 *
 * <p>The algorithms use only {@link dev.interlock.textbook.machine.Shared} and {@link
 * dev.interlock.textbook.machine.Machine}. On an ordinary thread those do what they say. On a
 * thread of a {@link dev.interlock.textbook.machine.Search}, they are also where a scheduler may
 * switch threads.
 */
@NullMarked
package dev.interlock.textbook.machine;

import org.jspecify.annotations.NullMarked;
