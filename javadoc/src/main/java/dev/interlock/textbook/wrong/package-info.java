/**
 * Famous wrong attempts. Each has a schedule that breaks it, which {@code mvn -q -Preplay
 * -Dname=NAME} finds and replays.
 */
@NullMarked
package dev.interlock.textbook.wrong;

import org.jspecify.annotations.NullMarked;
