/** Meeting points, where threads wait for each other and leave together. */
@NullMarked
package dev.interlock.barrier;

import org.jspecify.annotations.NullMarked;
