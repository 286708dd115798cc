/**
 * Small programs that break the wrong attempts and not the right forms, and the command that
 * replays them.
 */
@NullMarked
package dev.interlock.textbook.replay;

import org.jspecify.annotations.NullMarked;
