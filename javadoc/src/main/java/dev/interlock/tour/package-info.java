/** A short tour of the library, which {@code mvn -q -Ptour} runs. */
@NullMarked
package dev.interlock.tour;

import org.jspecify.annotations.NullMarked;
