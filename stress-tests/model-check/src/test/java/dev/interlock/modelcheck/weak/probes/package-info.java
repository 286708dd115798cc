/** Small programs with known outcomes, which test the weak-memory checker itself. */
package dev.interlock.modelcheck.weak.probes;
