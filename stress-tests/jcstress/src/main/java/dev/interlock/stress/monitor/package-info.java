/** The monitors, the wait channels and the bounded buffer. A lost wake-up hangs its test. */
package dev.interlock.stress.monitor;
