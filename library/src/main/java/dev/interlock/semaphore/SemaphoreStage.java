package dev.interlock.semaphore;

import dev.interlock.internal.Deadline;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A semaphore's future, or a stage that depends on one. A callback may wait for it, because each
 * wait begins by completing the futures that are pending in the thread's {@link Trampoline}.
 */
class SemaphoreStage<T extends @Nullable Object> extends CompletableFuture<T> {
  final HandOffSemaphore semaphore;

  SemaphoreStage(HandOffSemaphore semaphore) {
    this.semaphore = semaphore;
  }

  @Override
  public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
    return new SemaphoreStage<>(semaphore);
  }

  @Override
  public T join() {
    completePending(Deadline.UNINTERRUPTIBLE);
    return super.join();
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    completePending(Deadline.INTERRUPTIBLE);
    return super.get();
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    Deadline deadline = Deadline.after(unit.toNanos(timeout));
    completePending(deadline);
    return super.get(deadline.remainingNanos(), TimeUnit.NANOSECONDS);
  }

  private void completePending(Deadline deadline) {
    boolean more = true;
    while (more && !isDone()) {
      more = semaphore.completeNextPending(deadline);
    }
  }
}
