package dev.interlock.testkit;

import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.PARKS;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.Cast;
import dev.interlock.testing.LockForm;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the suites share: the traits, a time limit, and fresh actors for each test. */
@ExtendWith(Referee.class)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class Suite {
  /** Far more than a thread needs to reach its place in a line, even if it must load classes. */
  private static final Duration CPU_TIME_TO_QUEUE = Duration.ofMillis(50);

  final Cast cast = new Cast();
  Actor a;
  Actor b;
  Actor c;
  Actor d;

  /** How long a race may go on, if that has been configured. */
  @Nullable Duration longestRace;

  private final Set<Trait> traits;

  Suite(Trait... traits) {
    this.traits = Set.copyOf(List.of(traits));
  }

  @BeforeEach
  final void createActors() {
    a = actor("actor-A");
    b = actor("actor-B");
    c = actor("actor-C");
    d = actor("actor-D");
  }

  final Actor actor(String name) {
    return cast.actor(name, Thread::new);
  }

  final boolean has(Trait trait) {
    return traits.contains(trait);
  }

  final Trait[] traitsBut(Trait... unwanted) {
    return traits.stream()
        .filter(trait -> !List.of(unwanted).contains(trait))
        .toArray(Trait[]::new);
  }

  /** Skips the test unless the class has one of these traits. */
  final void needs(Trait... anyOf) {
    assumeTrue(Arrays.stream(anyOf).anyMatch(this::has), "does not promise " + anyOf[0]);
  }

  /** Returns once the call is seen to wait. */
  final <T> Call<T> untilWaiting(Call<T> call) {
    return has(PARKS) ? call.untilParked() : call.untilParkedOrSpinning();
  }

  /** The same, for a test that depends on the caller's place in line: slower, for a spinner. */
  final <T> Call<T> untilInLine(Call<T> call) {
    return has(PARKS) ? call.untilParked() : call.untilStalled(CPU_TIME_TO_QUEUE);
  }

  /** Returns the ways to lock that are to be tested, after trying each on a new lock. */
  final List<LockForm> supportedForms(Supplier<Lock> factory) {
    return LockForm.of(factory.get()).stream()
        .filter(form -> has(DROP_IN) || form == LockForm.LOCK || supports(factory.get(), form))
        .toList();
  }

  private static boolean supports(Lock lock, LockForm form) {
    Cast probe = new Cast();
    try {
      Call<Void> call =
          probe
              .actor("probe-" + form, Thread::new)
              .start(
                  () -> {
                    if (form.acquire(lock)) {
                      lock.unlock();
                    }
                  });
      return !(call.thrown() instanceof UnsupportedOperationException);
    } finally {
      probe.dismiss();
    }
  }
}
