/** Matches the guarantees in the library's Javadoc with the tests that check them. */
@NullMarked
package dev.interlock.site;

import org.jspecify.annotations.NullMarked;
