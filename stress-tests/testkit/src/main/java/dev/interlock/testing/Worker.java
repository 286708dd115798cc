package dev.interlock.testing;

/** The work of one of several threads. */
@FunctionalInterface
public interface Worker {
  void run(int index) throws Exception;
}
