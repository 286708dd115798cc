/**
 * The classic synchronization problems, solved on Interlock's public API. Most come from Allen B.
 * Downey's <cite>The Little Book of Semaphores</cite>. {@code mvn -q -Pproblem -Dname=NAME} runs
 * one.
 *
 * <p>A solution has a method for each part in the puzzle. It decides only <em>when</em> things
 * happen: <em>what</em> happens is passed in as an {@link dev.interlock.problems.Action}. As in the
 * puzzles, nobody gives up half-way, so a solution is not fit for further use once an action has
 * thrown or a thread has been interrupted.
 */
@NullMarked
package dev.interlock.problems;

import org.jspecify.annotations.NullMarked;
