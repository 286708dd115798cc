/**
 * Runs the library's own bytecode under a weak memory model.
 *
 * <p>The {@code RewritingLoader} loads the library and the scenarios a second time, with a call to
 * the {@code Hooks} around each access. An {@code Execution} lets one thread run at a time, and its
 * {@code Memory} decides which store each load sees and whether two accesses race. One seed makes
 * every choice, so it replays a failure. The classes of this package are not rewritten.
 */
package dev.interlock.modelcheck.weak;
