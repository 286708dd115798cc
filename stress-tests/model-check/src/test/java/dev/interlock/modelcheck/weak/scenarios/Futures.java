package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.await;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.Hold;
import dev.interlock.modelcheck.weak.Run.Action;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Scenarios for futures of the only permit, which a thread can also take through a door. */
@SuppressWarnings("FutureReturnValueIgnored") // The counts show whether the callbacks ran.
final class Futures {
  private Futures() {}

  static void takeTurnsWithAThread(Supplier<CompletableFuture<Hold>> request, Door door)
      throws Throwable {
    Data turns = new Data();
    Action callback = () -> request.get().thenAccept(hold -> takeTurn(turns, hold));
    Action poll =
        () -> {
          CompletableFuture<Hold> future = request.get();
          await(() -> future.isDone());
          takeTurn(turns, future.join());
        };
    together(
        () -> takeTurn(turns, door.entry().open(Form.anyThatWaits())),
        callback,
        oneOf(callback, poll));
    assertEquals(3, turns.value);
  }

  /** A cancellation races the grant, with a thread waiting behind. */
  static void oneIsCancelled(Supplier<CompletableFuture<Hold>> request, Door door)
      throws Throwable {
    Data turns = new Data();
    Hold first = door.entry().open(Form.UNINTERRUPTIBLE);
    CompletableFuture<Hold> future = request.get();
    future.thenAccept(hold -> takeTurn(turns, hold));
    together(
        () -> takeTurn(turns, first),
        () -> future.cancel(false),
        () -> takeTurn(turns, door.entry().open(Form.anyThatWaits())));
    assertEquals(future.isCancelled() ? 2 : 3, turns.value);
  }

  private static void takeTurn(Data turns, Hold hold) {
    turns.value++;
    pause();
    hold.close();
  }
}
