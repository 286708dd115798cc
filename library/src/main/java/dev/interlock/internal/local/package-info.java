/** What a thread keeps for itself. It is not exported, and uses nothing else of the library. */
@NullMarked
package dev.interlock.internal.local;

import org.jspecify.annotations.NullMarked;
