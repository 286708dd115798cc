package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.readwrite.SeqLock;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SeqLock")
final class SeqLockFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  void excludesAndServesAllWriters() {
    explore(run -> Crowd.gather(run, Door.of(new SeqLock(run.anyWaiting()).writeLock())));
  }

  @Test
  @Tag("consistency")
  @Tag("progress")
  @Tag("wake-up")
  @Tag("cancellation")
  void acceptsNoTornRead() {
    explore(
        run -> {
          SeqLock lock = new SeqLock(run.waiting());
          int[] pair = new int[2];
          Supplier<Integer> difference =
              () -> {
                int first = pair[0];
                run.pause();
                return pair[1] - first;
              };
          Wait read =
              Wait.<Integer>of(
                  result -> assertEquals(0, result),
                  () -> lock.read(difference),
                  () -> lock.readInterruptibly(difference),
                  timeout -> lock.tryRead(difference, timeout).orElse(null),
                  () -> lock.tryRead(difference).orElse(null));
          for (int i = 0; i < 2; i++) {
            run.start(
                "writer " + i,
                () -> {
                  for (int n = 0; n < 2; n++) {
                    lock.write(
                        () -> {
                          pair[0]++;
                          run.pause();
                          pair[1]++;
                        });
                  }
                });
            run.start("reader " + i, () -> run.insist(read));
          }
          run.maybeInterruptOne();
        });
  }
}
