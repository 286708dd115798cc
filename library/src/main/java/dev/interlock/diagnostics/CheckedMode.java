package dev.interlock.diagnostics;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.util.function.Consumer;

/**
 * Checked mode, for tests and staging. Start the JVM with {@code -Dinterlock.checked=true}; the
 * property is read once, when the library is first used. If a security manager forbids reading it,
 * checked mode is off.
 *
 * <p>It covers the locks whose holds belong to threads: the exclusive locks, both sides of the
 * read-write locks, the monitors, the keyed locks, and the writers of {@code SeqLock} and {@code
 * Rcu}.
 *
 * <ul>
 *   <li>A wait that closes a cycle throws {@link DeadlockException}.
 *   <li>A wait for a lock whose holder has ended throws {@link AbandonedLockException}.
 *   <li>Taking locks in an order opposite to one seen before is a {@link Report} to the handler,
 *       once, even though nothing hung. Try forms, timed or not, may take locks in any order.
 *   <li>A second producer or consumer inside a one-to-one ring gets a {@link
 *       java.util.ConcurrentModificationException}.
 * </ul>
 *
 * <pre>{@code
 * Queue<Report> reports = new ConcurrentLinkedQueue<>();
 * CheckedMode.setHandler(reports::add);
 * // Run the tests, and then:
 * if (!reports.isEmpty()) {
 *   throw new AssertionError(reports.peek());
 * }
 * }</pre>
 */
public final class CheckedMode {
  private static final boolean ENABLED = isAskedFor();

  private static volatile Consumer<? super Report> handler = new Log();

  private CheckedMode() {}

  private static boolean isAskedFor() {
    try {
      return Boolean.getBoolean("interlock.checked");
    } catch (SecurityException denied) {
      return false;
    }
  }

  /** {@return whether checked mode is on} */
  public static boolean isEnabled() {
    return ENABLED;
  }

  /**
   * {@return the handler of reports} At first it writes them as warnings to the {@link
   * System.Logger} named {@code dev.interlock}.
   */
  public static Consumer<? super Report> getHandler() {
    return handler;
  }

  /**
   * Replaces the handler of reports, for all threads.
   *
   * <p>The handler runs in the thread that the report is about, which still holds its other locks
   * but not yet the one that it asks for. It may take locks, and their order is not checked. If it
   * throws, the call that asked for the lock throws the same and changes nothing. Where that call
   * cannot fail, because it takes a lock back after a wait, the exception goes to the thread's
   * uncaught-exception handler instead.
   *
   * @param handler the new handler
   */
  public static void setHandler(Consumer<? super Report> handler) {
    CheckedMode.handler = requireNonNull(handler, "handler");
  }

  /** Not a lambda, which would cost every program some start-up time. */
  private static final class Log implements Consumer<Report> {
    @Override
    public void accept(Report report) {
      System.getLogger("dev.interlock").log(Level.WARNING, report.message());
    }
  }
}
