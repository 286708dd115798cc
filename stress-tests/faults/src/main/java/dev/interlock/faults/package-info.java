/** Breaks a copy of the library on purpose, to show that its tests can fail. */
@NullMarked
package dev.interlock.faults;

import org.jspecify.annotations.NullMarked;
