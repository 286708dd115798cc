/** Experiments on the memory model itself, which show why the library is written as it is. */
package dev.interlock.stress.litmus;
