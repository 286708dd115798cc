package dev.interlock.internal.checked;

import dev.interlock.diagnostics.CheckedMode;
import dev.interlock.diagnostics.Report;
import dev.interlock.internal.local.LastingLocal;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's page in the books. Only that thread writes it.
 *
 * <p>The page is kept by its holdings, its wait and the calls that have set its flags. The thread
 * itself refers to it weakly, so that a pool thread does not keep this library's class loader.
 */
final class Holder {
  private static final LastingLocal<WeakReference<Holder>> CURRENT = new LastingLocal<>();

  final Thread thread = Thread.currentThread();

  /** The head of its holdings, which are linked through {@link Holding#older}. */
  volatile @Nullable Holding newest;

  /** The wait that it is in. Its holdings do not change while this is set. */
  volatile @Nullable Wait waiting;

  /** Whether it is taking a lock back, and may not leave without it. */
  boolean mustNotFail;

  /** Whether it is running the user's handler. */
  boolean reporting;

  /** Whether it is in {@link #askKey}. */
  boolean askingKey;

  private Holder() {}

  static Holder current() {
    Holder holder = currentIfAny();
    if (holder == null) {
      holder = new Holder();
      CURRENT.get().set(new WeakReference<>(holder));
    }
    return holder;
  }

  /** Returns the page, or perhaps null if it is blank. */
  static @Nullable Holder currentIfAny() {
    WeakReference<Holder> page = CURRENT.get().get();
    return page == null ? null : page.get();
  }

  void add(Holding holding) {
    Holding older = newest;
    holding.older = older;
    if (older != null) {
      older.newer = holding;
    }
    newest = holding;
  }

  void remove(Holding holding) {
    Holding older = holding.older; // The link stays, for a report that is passing through.
    Holding newer = holding.newer;
    if (older != null) {
      older.newer = newer;
    }
    if (newer == null) {
      newest = older;
    } else {
      newer.older = older;
    }
  }

  /** Returns what it holds now, oldest first, without what it has given up for a wait. */
  List<Holding> holdings() {
    List<Holding> holdings = new ArrayList<>();
    for (Holding holding = newest; holding != null; holding = holding.older) {
      if (holding.inForce) {
        holdings.add(holding);
      }
    }
    Collections.reverse(holdings);
    return holdings;
  }

  /** Runs the user's handler, and lets what it throws through if the caller may fail. */
  void report(Report report, boolean mayFail) {
    boolean failureBarred = mustNotFail;
    boolean nested = reporting;
    mustNotFail = false; // The handler's own locking may.
    reporting = true;
    try {
      CheckedMode.getHandler().accept(report);
    } catch (Throwable thrown) {
      if (mayFail && !failureBarred) {
        throw thrown;
      }
      passOn(thrown);
    } finally {
      reporting = nested;
      mustNotFail = failureBarred;
    }
  }

  /**
   * Calls a user's key, or returns the fallback if that throws. The program did not ask for this
   * call, so a lock that the key takes sets no order, and fails where it would have to wait.
   */
  <T> T askKey(Supplier<T> call, T fallback) {
    boolean failureBarred = mustNotFail;
    boolean nested = askingKey;
    mustNotFail = false;
    askingKey = true;
    try {
      return call.get();
    } catch (Throwable thrown) {
      return fallback;
    } finally {
      askingKey = nested;
      mustNotFail = failureBarred;
    }
  }

  private void passOn(Throwable thrown) {
    try {
      thread.getUncaughtExceptionHandler().uncaughtException(thread, thrown);
    } catch (Throwable ignored) {
      // The JVM, too, ignores what an uncaught-exception handler throws.
    }
  }
}
