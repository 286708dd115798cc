package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static dev.interlock.modelcheck.fray.FifoSemaphoreFrayTest.door;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("FifoSemaphore")
final class HoldAsyncFrayTest {
  @Test
  @Tag("futures")
  @Tag("cancellation")
  void losesNoPermitWhenOutsidersRaceTheGrant() {
    explore(
        run -> {
          FifoSemaphore semaphore = new FifoSemaphore(0, run.waiting());
          CompletableFuture<Hold> future =
              run.coin() ? semaphore.holdAsync(2) : semaphore.holdAsync(2, Runnable::run);
          var closed = future.thenAccept(Hold::close);
          var next = semaphore.holdAsync().thenAccept(Hold::close);
          run.start("canceller", () -> future.cancel(false));
          run.start("completer", () -> future.complete(() -> {}));
          run.start("releaser", () -> semaphore.release(2));
          run.joinAll();
          assertTrue(closed.isDone() && next.isDone());
          assertEquals(2, semaphore.availablePermits());
        });
  }

  @Test
  @Tag("futures")
  @Tag("wake-up")
  void aThreadThatGivesUpLetsInAFuture() {
    explore(
        run -> {
          FifoSemaphore semaphore = new FifoSemaphore(1, run.waiting());
          var head =
              run.start("head", () -> run.attempt(run.impatientForm(), door(semaphore, 2).entry()));
          run.interruptSoon(head);
          run.pause();
          var future = semaphore.holdAsync();
          run.joinAll();
          assertTrue(future.isDone());
          assertEquals(0, semaphore.availablePermits());
        });
  }

  @Test
  @Tag("shutdown")
  void aShutdownThatRacesLeavesNoFutureWaiting() {
    explore(
        run -> {
          FifoSemaphore semaphore = new FifoSemaphore(0, run.waiting());
          var early = semaphore.holdAsync();
          var closed = early.thenAccept(Hold::close);
          run.start("releaser", semaphore::release);
          run.start("canceller", () -> early.cancel(false));
          run.start("stopper", semaphore::shutdown);
          var late = semaphore.holdAsync().thenAccept(Hold::close);
          run.joinAll();
          assertTrue(closed.isDone() && late.isDone());
          assertEquals(1, semaphore.availablePermits());
        });
  }

  @Test
  @Tag("callbacks")
  void callbacksThatAcquireAgainTakeTurnsWithAThread() {
    explore(
        run -> {
          FifoSemaphore semaphore = new FifoSemaphore(0, run.waiting());
          List<Integer> order = new ArrayList<>();
          List<CompletableFuture<Void>> stages = new ArrayList<>();
          for (int place : List.of(0, 1, 2)) {
            stages.add(
                semaphore
                    .holdAsync()
                    .thenAccept(
                        hold -> {
                          order.add(place);
                          hold.close();
                          semaphore.acquireUninterruptibly();
                          semaphore.release();
                        }));
          }
          run.start(
              "thread",
              () -> {
                run.insist(door(semaphore, 1).entry());
                semaphore.release();
              });
          run.start("releaser", semaphore::release);
          run.joinAll();
          stages.forEach(CompletableFuture::join);
          assertEquals(List.of(0, 1, 2), order);
          assertEquals(1, semaphore.availablePermits());
        });
  }
}
