package dev.interlock.modelcheck.explore;

/** Something that a thread of a scenario does. Whatever it throws fails the test. */
@FunctionalInterface
public interface Action {
  void run() throws Exception;
}
