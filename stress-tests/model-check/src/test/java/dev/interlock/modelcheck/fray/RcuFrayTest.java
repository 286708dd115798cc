package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.modelcheck.explore.Action;
import dev.interlock.modelcheck.explore.Actor;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.readwrite.Rcu;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Rcu")
final class RcuFrayTest {
  @Test
  @Tag("snapshot")
  @Tag("reclamation")
  @Tag("exclusion")
  void reclaimsEachVersionOnceAfterItsReaders() {
    explore(
        run -> {
          Versions versions = new Versions(run);
          for (int i = 0; i < 2; i++) {
            run.start(
                "reader " + i,
                () -> {
                  for (int n = run.between(1, 2); n > 0; n--) {
                    versions.read();
                  }
                });
            run.start(
                "writer " + i,
                () ->
                    versions.rcu.update(
                        version -> {
                          run.pause();
                          return version + 1;
                        }));
          }
          run.joinAll();
          versions.assertReclaimed(0, 1);
          versions.rcu.close();
          versions.assertReclaimed(0, 1, 2);
        });
  }

  @Test
  @Tag("grace-period")
  @Tag("cancellation")
  void synchronizeOutlastsEarlierReaders() {
    explore(
        run -> {
          Versions versions = new Versions(run);
          Rcu<Integer> rcu = versions.rcu;
          Wait synchronize =
              new Wait(
                  rcu::synchronizeUninterruptibly,
                  rcu::synchronize,
                  rcu::trySynchronize,
                  rcu::trySynchronize);
          for (int i = 0; i < 2; i++) {
            run.start("reader " + i, versions::read);
            run.start(
                "writer " + i,
                () -> {
                  List<Integer> replaced = new ArrayList<>();
                  if (run.coin()) {
                    rcu.update(
                        version -> {
                          replaced.add(version);
                          return version + 1;
                        });
                  }
                  run.pause();
                  Set<Actor> earlier = Set.copyOf(versions.readers.keySet());
                  run.insist(synchronize);
                  assertTrue(
                      Collections.disjoint(earlier, versions.readers.keySet()),
                      "a reader is still in");
                  assertTrue(versions.reclaimed.containsAll(replaced), "not reclaimed yet");
                });
          }
          run.maybeInterruptOne();
        });
  }

  @Test
  @Tag("grace-period")
  @Tag("no-blocking")
  void nobodyWaitsForALaterReader() {
    explore(
        run -> {
          Rcu<Integer> rcu = new Versions(run).rcu;
          try (Hold early = rcu.enter()) {
            Actor synchronizer =
                run.queue(
                    "synchronizer",
                    () ->
                        run.attempt(
                            Form.UNINTERRUPTIBLE,
                            new Wait(rcu::synchronizeUninterruptibly, null, null, null)));
            run.start(
                "late reader",
                () -> {
                  try (Hold late = rcu.enter()) {
                    run.join(synchronizer);
                  }
                });
            run.join(run.start("writer", () -> rcu.publish(1)));
          }
        });
  }

  @Test
  @Tag("reclamation")
  void closingRacesReadersAndAWriter() {
    explore(
        run -> {
          Versions versions = new Versions(run);
          List<Integer> published = new ArrayList<>(List.of(0));
          Action publish =
              () -> {
                versions.rcu.publish(1);
                published.add(1);
              };
          for (Action action : List.<Action>of(versions::read, versions::read, publish)) {
            run.start(
                "user",
                () -> {
                  try {
                    action.run();
                  } catch (IllegalStateException e) {
                    assertTrue(versions.rcu.isClosed());
                  }
                });
          }
          run.pause();
          versions.rcu.close();
          run.joinAll();
          versions.assertReclaimed(published.toArray(Integer[]::new));
        });
  }

  @Test
  @Tag("pin")
  @Tag("reclamation")
  void aPinKeepsItsVersionThroughAGracePeriodAndTwoThreadsCloseIt() {
    explore(
        run -> {
          Versions versions = new Versions(run);
          Rcu<Integer> rcu = versions.rcu;
          run.start("reader", versions::read);
          run.start("writer", () -> rcu.update(version -> version + 1));
          run.start(
              "pinner",
              () -> {
                try (Rcu.Pin<Integer> pin = rcu.pin()) {
                  run.pause();
                  rcu.update(version -> version + 1);
                  rcu.synchronizeUninterruptibly();
                  assertFalse(versions.reclaimed.contains(pin.get()), "reclaimed under its pin");
                  run.start("closer", pin::close);
                }
              });
          try (Rcu.Pin<Integer> pin = rcu.pin()) {
            run.pause();
            assertFalse(versions.reclaimed.contains(pin.get()), "reclaimed under its pin");
          }
          run.joinAll();
          versions.assertReclaimed(0, 1);
        });
  }

  /** Numbered versions, with who is reading each and which have been reclaimed. */
  private static final class Versions {
    final Map<Actor, Integer> readers = new HashMap<>();
    final List<Integer> reclaimed = new ArrayList<>();
    final Rcu<Integer> rcu;
    private final Run run;

    Versions(Run run) {
      this.run = run;
      rcu = new Rcu<>(0, this::reclaim, run.waiting());
    }

    private void reclaim(int version) {
      assertFalse(readers.containsValue(version), version + " is being read");
      run.pause();
      assertFalse(readers.containsValue(version), version + " is being read");
      reclaimed.add(version);
    }

    void read() {
      try (Rcu.Section<Integer> section = rcu.enter()) {
        readers.put(run.me(), section.get());
        assertFalse(reclaimed.contains(section.get()), section.get() + " has been reclaimed");
        run.pause();
        assertEquals(section.get(), rcu.<Integer>read(version -> version));
        readers.remove(run.me());
      }
    }

    void assertReclaimed(Integer... versions) {
      assertEquals(List.of(versions), reclaimed.stream().sorted().toList());
    }
  }
}
