/**
 * What checked mode throws and reports. Start with {@link dev.interlock.diagnostics.CheckedMode}.
 *
 * <h2 id="events">Flight-recorder events</h2>
 *
 * <p>With or without checked mode, a wait in any synchronizer that lasts 20 ms or more ends in one
 * {@code dev.interlock.Wait} event, if a recording is running. Its fields are {@code synchronizer},
 * {@code mode}, {@code owner}, {@code ownerId} and {@code outcome}, beside the usual duration,
 * thread and stack. The library also runs without the {@code jdk.jfr} module.
 */
@NullMarked
package dev.interlock.diagnostics;

import org.jspecify.annotations.NullMarked;
