package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.weak.Run.Action;
import dev.interlock.modelcheck.weak.WeakMemory;
import dev.interlock.readwrite.Rcu;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@Tag("Rcu")
@ExtendWith(WeakMemory.class)
class RcuWeakTest {
  private final Data first = new Data(1);
  private final Rcu<Data> rcu = new Rcu<>(first, old -> old.value = -1, anyWaiting());

  @Test
  @Tag("visibility")
  @Tag("reclamation")
  void readersComeAfterThePublishingAndBeforeTheReclaiming() throws Throwable {
    together(
        () -> {
          rcu.publish(new Data(2));
          rcu.publish(new Data(3));
        },
        this::read,
        this::read);
    assertEquals(-1, first.value);
  }

  @Test
  @Tag("exclusion")
  @Tag("visibility")
  void updatesBuildOnEachOther() throws Throwable {
    Action update = () -> rcu.update(old -> new Data(old.value + 1));
    together(update, update, this::read);
    assertEquals(3, rcu.<Integer>read(data -> data.value));
  }

  @Test
  @Tag("grace-period")
  @Tag("visibility")
  @Tag("cancellation")
  void aGracePeriodEndsAfterTheSectionsThatItWaitsFor() throws Throwable {
    Data usedWithFirst = new Data();
    Action reader =
        () -> {
          try (Rcu.Section<Data> section = rcu.enter()) {
            pause();
            assertTrue(section.get().value != 1 || usedWithFirst.value == 0);
          }
        };
    together(
        () -> {
          rcu.publish(new Data(2));
          if (either() || !rcu.trySynchronize(shortTime())) {
            rcu.synchronize();
          }
          usedWithFirst.value = 1;
        },
        reader,
        reader);
  }

  @Test
  @Tag("pin")
  @Tag("visibility")
  @Tag("reclamation")
  void aPinComesAfterThePublishingAndBeforeTheReclaiming() throws Throwable {
    Action pinner =
        () -> {
          try (Rcu.Pin<Data> pin = rcu.pin()) {
            pause();
            assertTrue(pin.get().value > 0, "it has been reclaimed");
          }
        };
    together(
        () -> {
          rcu.publish(new Data(2));
          rcu.publish(new Data(3));
        },
        pinner,
        oneOf(pinner, this::read));
    assertEquals(-1, first.value);
  }

  @Test
  @Tag("pin")
  @Tag("reclamation")
  @SuppressWarnings("MustBeClosedChecker") // Two threads close it.
  void aPinThatTwoThreadsCloseCountsOnce() throws Throwable {
    Rcu.Pin<Data> twice = rcu.pin();
    try (Rcu.Pin<Data> other = rcu.pin()) {
      together(twice::close, twice::close, () -> rcu.publish(new Data(2)));
      assertEquals(1, other.get().value);
    }
    assertEquals(-1, first.value);
  }

  @Test
  @Tag("pin")
  @Tag("grace-period")
  @Tag("cancellation")
  void aGracePeriodEndsWhileAPinStays() throws Throwable {
    try (Rcu.Pin<Data> pin = rcu.pin()) {
      together(
          () -> {
            rcu.publish(new Data(2));
            if (either() || !rcu.trySynchronize(shortTime())) {
              rcu.synchronize();
            }
          },
          this::read);
      assertEquals(1, pin.get().value);
    }
    assertEquals(-1, first.value);
  }

  private void read() {
    for (int i = oneOf(1, 2); i > 0; i--) {
      try (Rcu.Section<Data> section = rcu.enter()) {
        pause();
        assertTrue(section.get().value > 0, "it has been reclaimed");
      }
    }
  }
}
