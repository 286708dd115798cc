package dev.interlock;

/**
 * Something acquired, which try-with-resources gives back.
 *
 * <pre>{@code
 * SleepLock lock = new SleepLock();
 * try (Hold held = lock.hold()) {
 *   System.out.println("only one thread at a time prints this");
 * }
 * }</pre>
 */
public interface Hold extends AutoCloseable {
  /**
   * Gives back what was acquired. Once that has succeeded, further calls do nothing.
   *
   * @throws IllegalMonitorStateException if the hold belongs to another thread
   */
  @Override
  void close();
}
