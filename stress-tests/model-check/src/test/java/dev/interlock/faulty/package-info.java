/** Wrong on purpose, and instrumented as the library is, to show that the checks can fail. */
package dev.interlock.faulty;
