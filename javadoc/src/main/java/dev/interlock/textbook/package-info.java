/**
 * The classic algorithms, each on one screen and built only from the ones before it. They have no
 * fast path, time-out or diagnostics, and ignore interrupts: read them here, and use the library's.
 *
 * <p>At the bottom are the shared variable and the few calls of {@link
 * dev.interlock.textbook.machine.Machine}. The order of reading is in {@code
 * javadoc/guide/textbook/README.md}.
 */
@NullMarked
package dev.interlock.textbook;

import org.jspecify.annotations.NullMarked;
