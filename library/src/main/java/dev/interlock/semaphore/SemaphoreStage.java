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
    Trampoline suspended = prepareToWait(Deadline.UNINTERRUPTIBLE);
    try {
      return super.join();
    } finally {
      Trampoline.resume(suspended);
    }
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    Trampoline suspended = prepareToWait(Deadline.INTERRUPTIBLE);
    try {
      return super.get();
    } finally {
      Trampoline.resume(suspended);
    }
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    Deadline deadline = Deadline.after(unit.toNanos(timeout));
    Trampoline suspended = prepareToWait(deadline);
    try {
      return super.get(deadline.remainingNanos(), TimeUnit.NANOSECONDS);
    } finally {
      Trampoline.resume(suspended);
    }
  }

  /** Completes pending futures until this is done. If they run out, it suspends the trampoline. */
  private @Nullable Trampoline prepareToWait(Deadline deadline) {
    while (!isDone()) {
      if (!semaphore.completeNextPending(deadline)) {
        return Trampoline.suspend();
      }
    }
    return null;
  }
}
