/**
 * The waiting core. It is not exported, and may change in any release.
 *
 * <p>Start with {@link dev.interlock.internal.Synchronizer}.
 */
@NullMarked
package dev.interlock.internal;

import org.jspecify.annotations.NullMarked;
