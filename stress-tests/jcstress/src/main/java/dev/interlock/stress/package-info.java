/** Runs the jcstress tests, which live in one subpackage for each family of classes. */
@NullMarked
package dev.interlock.stress;

import org.jspecify.annotations.NullMarked;
