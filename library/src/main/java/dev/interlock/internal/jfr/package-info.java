/**
 * The flight-recorder event. It is not exported, and it is the only package that uses {@code
 * jdk.jfr}, which may be absent.
 */
@NullMarked
package dev.interlock.internal.jfr;

import org.jspecify.annotations.NullMarked;
