/** Tests of a class that the command line names. */
@NullMarked
package dev.interlock.stress.custom;

import org.jspecify.annotations.NullMarked;
