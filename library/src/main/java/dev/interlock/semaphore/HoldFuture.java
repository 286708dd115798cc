package dev.interlock.semaphore;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.internal.Handles;
import dev.interlock.semaphore.HandOffSemaphore.Request;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The future of one request for permits, and the race between its grant and a completion from
 * outside, such as a cancellation or a time-out.
 *
 * <p>The semaphore grants the request under its queue lock, and the future is completed later. So
 * the two rivals each try to <em>claim</em> the request, and the winner answers for the permits:
 *
 * <pre>
 * claimed by     the request is     the winner
 * the delivery   granted            completes the future, or finds it done and releases the permits
 * the delivery   refused            fails the future
 * an outsider    queued             withdraws it, which lets in those behind it
 * an outsider    granted            releases the permits, without waiting for the delivery
 * </pre>
 *
 * <p>Every method that can complete a future is overridden. A callback of our own would be simpler,
 * but might run after the user's, which would then find the request still in their way.
 */
final class HoldFuture extends SemaphoreStage<Hold> {
  private static final VarHandle UNCLAIMED =
      Handles.field(MethodHandles.lookup(), "unclaimed", Request.class);

  static {
    // Loads and links all that a release needs to complete a future, which a full heap would fail.
    HandOffSemaphore spare = new HandOffSemaphore("spare", 0, 1, false, Waiting.PARK);
    CompletableFuture<Hold> future = request(new PermitHold(spare, 1), null);
    spare.release(1);
    future.join().close();
  }

  private final PermitHold hold;
  private final @Nullable Executor executor;
  private volatile @Nullable Request unclaimed;

  /** The next future to complete. Only the thread that granted this one uses it. */
  @Nullable HoldFuture next;

  private HoldFuture(PermitHold hold, @Nullable Executor executor) {
    super(hold.semaphore);
    this.hold = hold;
    this.executor = executor;
  }

  /**
   * Asks for the permits of a hold, without waiting. Unless this throws, either the future yields
   * the hold, or the hold is {@linkplain PermitHold#ended ended}.
   *
   * @param executor where to complete the future, or null for the thread that grants it
   */
  static CompletableFuture<Hold> request(PermitHold hold, @Nullable Executor executor) {
    HoldFuture future = new HoldFuture(hold, executor);
    future.start();
    return future;
  }

  private void start() {
    if (executor == null && semaphore.acquireQuickly(hold.permits)) {
      super.complete(hold);
      return;
    }
    Request request = new Request(hold.permits, this);
    UNCLAIMED.set(this, request); // Published by the queue lock, which enqueue() takes.
    if (!semaphore.enqueue(request)) {
      dispatch(); // It has no callbacks yet, so it needs no trampoline.
    }
  }

  private @Nullable Request claim() {
    Request request = unclaimed;
    return request != null && UNCLAIMED.compareAndSet(this, request, (Request) null)
        ? request
        : null;
  }

  /** Completes the future of a request that has been granted or refused, or has that done. */
  void dispatch() {
    try {
      if (executor == null) {
        deliver();
      } else if (unclaimed != null) {
        executor.execute(this::deliver);
      }
    } catch (Throwable failure) { // It is this future's, and not the releasing thread's.
      try {
        completeExceptionally(failure);
      } catch (OutOfMemoryError e) {
        // The future cannot be told. It keeps no permit, and those behind it are still served.
      }
    }
  }

  private void deliver() {
    Request request = unclaimed;
    if (request != null && request.refused) {
      completeExceptionally(semaphore.refusal(hold.permits));
    } else if (claim() != null && !super.complete(hold)) {
      hold.giveBack();
    }
  }

  /**
   * Makes sure that the request keeps no place and no permit, unless the delivery has claimed it.
   * Callers open a trampoline first, so that the futures which this lets in find this one done.
   */
  private void abandon() {
    Request request = claim();
    if (request == null) {
      return;
    }
    if (semaphore.cancelAndComplete(request) || request.refused) {
      hold.ended();
    } else {
      hold.giveBack();
    }
  }

  @Override
  @CanIgnoreReturnValue
  public boolean cancel(boolean mayInterruptIfRunning) {
    Trampoline trampoline = Trampoline.open();
    try {
      abandon();
      return super.cancel(mayInterruptIfRunning);
    } finally {
      Trampoline.close(trampoline);
    }
  }

  @Override
  @CanIgnoreReturnValue
  public boolean complete(Hold value) {
    Trampoline trampoline = Trampoline.open();
    try {
      abandon();
      return super.complete(value);
    } finally {
      Trampoline.close(trampoline);
    }
  }

  @Override
  @CanIgnoreReturnValue
  public boolean completeExceptionally(Throwable failure) {
    requireNonNull(failure, "failure");
    Trampoline trampoline = Trampoline.open();
    try {
      abandon();
      return super.completeExceptionally(failure);
    } finally {
      Trampoline.close(trampoline);
    }
  }

  /** The inherited method would set the result without calling {@link #complete}. */
  @Override
  @SuppressWarnings({"FutureReturnValueIgnored", "NullAway"}) // A null is given to a done future.
  public CompletableFuture<Hold> completeAsync(Supplier<? extends Hold> supplier, Executor runner) {
    requireNonNull(supplier, "supplier");
    new CompletableFuture<Hold>()
        .completeAsync(() -> isDone() ? null : supplier.get(), runner)
        .handle(
            (value, failure) -> failure == null ? complete(value) : completeExceptionally(failure));
    return this;
  }

  @Override
  public void obtrudeValue(Hold value) {
    if (!complete(value)) {
      checkNoOpenHold();
      super.obtrudeValue(value);
    }
  }

  @Override
  public void obtrudeException(Throwable failure) {
    if (!completeExceptionally(failure)) {
      checkNoOpenHold();
      super.obtrudeException(failure);
    }
  }

  /**
   * Nobody can tell whether a delivered hold is in use, so it may be neither dropped nor closed.
   */
  @SuppressWarnings("ReferenceEquality")
  private void checkNoOpenHold() {
    if (!isCompletedExceptionally() && getNow(hold) == hold && !hold.isClosed()) {
      throw new IllegalStateException("cannot replace an open hold of " + semaphore);
    }
  }
}
