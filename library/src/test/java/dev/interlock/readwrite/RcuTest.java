package dev.interlock.readwrite;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.readwrite.Rcu.Section;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Threads;
import dev.interlock.testing.Timeouts;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphLayout;

@Tag("Rcu")
@SuppressWarnings("MustBeClosedChecker") // Sections stay open from one call to another.
class RcuTest extends ConcurrentTest {
  private final List<String> reclaimed = new CopyOnWriteArrayList<>();
  private final Rcu<String> rcu = new Rcu<>("v1", reclaimed::add).named("index");

  @Tag("reclamation")
  @Test
  void aVersionThatNobodyReadsIsReclaimedAtOnce() {
    rcu.publish("v2");
    rcu.update(old -> old + "+");
    assertEquals(List.of("v1", "v2"), reclaimed);
    assertEquals("v2+", rcu.read(value -> value));
  }

  @Tag("reclamation")
  @Tag("snapshot")
  @Tag("no-blocking")
  @Test
  void eachVersionWaitsForItsOwnLastReaderAlone() {
    Section<String> first = enter(a);
    Section<String> second = enter(b);
    rcu.publish("v2");
    Section<String> third = enter(c);
    rcu.publish("v3");
    assertEquals(List.of("v1", "v1", "v2"), List.of(first.get(), second.get(), third.get()));
    assertMentions(rcu, "index", "3 readers", "2 old versions");
    a.run(first::close);
    assertEquals(List.of(), reclaimed);
    c.run(third::close);
    assertEquals(List.of("v2"), reclaimed);
    b.run(second::close);
    assertEquals(List.of("v2", "v1"), reclaimed);
  }

  @Tag("snapshot")
  @Tag("no-blocking")
  @Test
  void nestedSectionsShareOneVersionAndCloseInAnyOrder() {
    Section<String> outer = rcu.enter();
    rcu.publish("v2");
    Section<String> inner = rcu.enter();
    assertEquals("v1", inner.get());
    outer.close();
    outer.close();
    assertThrows(IllegalStateException.class, outer::get);
    assertEquals("v1", rcu.read(value -> value));
    assertEquals(List.of(), reclaimed);
    inner.close();
    assertEquals(List.of("v1"), reclaimed);
    assertEquals("v2", rcu.read(value -> value));
  }

  @Tag("no-blocking")
  @Tag("exclusion")
  @Test
  void aSlowUpdateHoldsUpWritersButNoReader() {
    Semaphore go = new Semaphore(0);
    Call<Void> slow =
        a.queue(
            () ->
                rcu.update(
                    old -> {
                      go.acquireUninterruptibly();
                      return old + "a";
                    }));
    Call<Void> next = b.queue(() -> rcu.update(old -> old + "b"));
    assertEquals("v1", rcu.read(value -> value));
    assertTrue(rcu.trySynchronize());
    go.release();
    slow.join();
    next.join();
    assertEquals("v1ab", rcu.read(value -> value));
  }

  @Tag("cancellation")
  @Tag("exclusion")
  @Test
  void anUpdateCanGiveUpBehindASlowOne() throws InterruptedException {
    Semaphore go = new Semaphore(0);
    a.queue(
        () ->
            rcu.update(
                old -> {
                  assertFalse(rcu.tryUpdate(same -> "nested"));
                  go.acquireUninterruptibly();
                  return old + "a";
                }));
    assertFalse(rcu.tryUpdate(old -> "tried"));
    assertFalse(rcu.tryUpdate(old -> "timed", Timeouts.SHORT.duration));
    Call<Void> quitter = b.queue(() -> rcu.updateInterruptibly(old -> "interrupted"));
    Call<Boolean> patient =
        c.queueGet(() -> rcu.tryUpdate(old -> old + "c", Timeouts.LONGEST.duration));
    b.interrupt();
    quitter.fails(InterruptedException.class);
    go.release();
    assertTrue(patient.join());
    assertTrue(rcu.tryUpdate(old -> old + "d"));
    rcu.updateInterruptibly(old -> old + "e");
    rcu.synchronize();
    assertEquals("v1acde", rcu.read(value -> value));
    assertEquals(List.of("v1", "v1a", "v1ac", "v1acd"), reclaimed.stream().sorted().toList());
  }

  @Tag("reclamation")
  @Test
  void aHandlerThatThrowsDoesNotFailAWriteThatSucceeded() {
    a.thread()
        .setUncaughtExceptionHandler(
            (thread, thrown) -> {
              throw new IllegalStateException(thrown);
            });
    Rcu<String> failing = new Rcu<>("v1", old -> reclaimed.add(old.substring(9)));
    a.run(() -> failing.publish("v2"));
    assertEquals("v2", failing.read(value -> value));
    assertTrue(failing.trySynchronize());
  }

  @Tag("grace-period")
  @Test
  void synchronizeWaitsForEarlierReadersOfAnyVersionAndForNoLaterOne() {
    Section<String> old = enter(a);
    rcu.publish("v2");
    Section<String> current = enter(b);
    Call<Void> waiter = d.queue(rcu::synchronize);
    Section<String> later = enter(c);
    a.run(old::close);
    waiter.assertStillWaiting();
    b.run(current::close);
    waiter.join();
    rcu.publish("v3");
    assertEquals(List.of("v1"), reclaimed);
    c.run(later::close);
    assertEquals(List.of("v1", "v2"), reclaimed);
  }

  @Tag("grace-period")
  @Test
  void synchronizeWaitsForAReclaimActionThatIsStillRunning() {
    Semaphore go = new Semaphore(0);
    Rcu<String> slow = new Rcu<>("v1", old -> go.acquireUninterruptibly());
    a.queue(() -> slow.publish("v2"));
    Call<Void> waiter = b.queue(slow::synchronize);
    assertEquals("v2", slow.read(value -> value));
    go.release();
    waiter.join();
  }

  @Tag("grace-period")
  @Test
  void synchronizeRefusesToWaitForItsOwnThread() throws InterruptedException {
    try (Section<String> section = rcu.enter()) {
      assertRefusesToSynchronize(rcu, "read section");
      assertFalse(rcu.trySynchronize(Timeouts.LONG.duration), section::get);
    }
    rcu.update(
        old -> {
          assertRefusesToSynchronize(rcu, "update function");
          return old;
        });
    AtomicReference<Rcu<String>> self = new AtomicReference<>();
    self.set(
        new Rcu<>(
            "v1",
            old -> {
              assertRefusesToSynchronize(self.get(), "reclaim action");
              reclaimed.add(old);
            }));
    self.get().publish("v2");
    assertEquals(List.of("v1"), reclaimed);
    assertTrue(self.get().trySynchronize());
  }

  @Tag("cancellation")
  @Test
  void aSynchronizeThatGivesUpChangesNothing() throws InterruptedException {
    Section<String> section = enter(a);
    assertFalse(rcu.trySynchronize());
    assertFalse(rcu.trySynchronize(Timeouts.SHORT.duration));
    assertFalse(rcu.trySynchronize(Long.MIN_VALUE, Timeouts.LONGEST.unit));
    Call<Void> interruptible = b.queue(rcu::synchronize);
    Call<Void> patient = c.queue(rcu::synchronizeUninterruptibly);
    Call<Boolean> longest = d.queueGet(() -> rcu.trySynchronize(Timeouts.LONGEST.duration));
    b.interrupt();
    c.interrupt();
    interruptible.fails(InterruptedException.class);
    patient.assertStillWaiting();
    a.run(section::close);
    patient.join();
    assertTrue(patient.leftInterrupted());
    assertTrue(longest.join());
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, rcu::synchronize);
    assertEquals(List.of(), reclaimed);
    rcu.close();
    assertEquals(List.of("v1"), reclaimed);
  }

  @Tag("cancellation")
  @Test
  void aFailedOrEmptyWriteChangesNothing() {
    assertThrows(IndexOutOfBoundsException.class, () -> rcu.update(old -> old.substring(9)));
    assertThrows(IndexOutOfBoundsException.class, () -> rcu.read(value -> value.substring(9)));
    assertThrows(NullPointerException.class, () -> rcu.update(old -> null));
    assertThrows(NullPointerException.class, () -> rcu.publish(null));
    assertThrows(
        IllegalMonitorStateException.class,
        () ->
            rcu.update(
                old -> {
                  rcu.publish("nested");
                  return "outer";
                }));
    rcu.update(old -> old);
    rcu.publish("v1");
    assertEquals(List.of(), reclaimed);
    a.run(() -> rcu.publish("v2"));
    assertEquals(List.of("v1"), reclaimed);
  }

  @Tag("reclamation")
  @Test
  void whatTheReclaimActionThrowsGoesToTheThreadsHandler() {
    List<Throwable> reported = new CopyOnWriteArrayList<>();
    a.thread().setUncaughtExceptionHandler((thread, thrown) -> reported.add(thrown));
    Rcu<String> failing = new Rcu<>("v1", old -> reclaimed.add(old.substring(9)));
    Section<String> section = a.get(failing::enter);
    failing.publish("v2");
    a.run(section::close);
    assertTrue(failing.trySynchronize());
    assertEquals(1, reported.size());
    assertInstanceOf(IndexOutOfBoundsException.class, reported.get(0));
  }

  @Tag("reclamation")
  @Test
  void closingReclaimsTheLastVersionAfterItsReaders() {
    Section<String> section = enter(a);
    assertFalse(rcu.isClosed());
    rcu.close();
    rcu.close();
    assertTrue(rcu.isClosed());
    assertMentions(assertThrows(IllegalStateException.class, rcu::enter), "index", "closed");
    assertThrows(IllegalStateException.class, () -> rcu.publish("v2"));
    assertEquals("v1", a.get(() -> rcu.read(value -> value)));
    Call<Void> waiter = b.queue(rcu::synchronize);
    assertEquals(List.of(), reclaimed);
    a.run(section::close);
    waiter.join();
    assertEquals(List.of("v1"), reclaimed);
  }

  @Tag("ownership")
  @Test
  void anotherThreadCannotCloseASection() {
    Section<String> section = enter(a);
    rcu.publish("v2");
    assertMentions(
        b.fails(IllegalMonitorStateException.class, section::close), "actor-A", "actor-B");
    assertEquals(List.of(), reclaimed);
    a.run(section::close);
    assertEquals(List.of("v1"), reclaimed);
  }

  @Test
  void refusesNulls() {
    assertThrows(NullPointerException.class, () -> new Rcu<String>(null, reclaimed::add));
    assertThrows(NullPointerException.class, () -> new Rcu<>("v1", null));
    assertThrows(NullPointerException.class, () -> new Rcu<>("v1", reclaimed::add, null));
    assertThrows(NullPointerException.class, () -> rcu.read(null));
    assertThrows(NullPointerException.class, () -> rcu.trySynchronize(1, null));
    assertSame(rcu, rcu.named("other"));
  }

  @Tag("grace-period")
  @Test
  void synchronizeWakesOnlyThreadsThatCanGoOn() {
    Section<String> first = enter(a);
    Call<Void> early = c.queue(rcu::synchronize);
    Section<String> second = enter(b);
    List<Call<Long>> late = new ArrayList<>();
    for (Actor actor : actors(50)) {
      late.add(actor.queueGet(() -> Threads.timesParkedIn(rcu::synchronize)));
      rcu.publish("v" + (1 + late.size()));
    }
    a.run(first::close);
    early.join();
    late.get(0).assertStillWaiting();
    b.run(second::close);
    long parks = late.stream().mapToLong(Call::join).sum();
    // A thread may begin with a permit left over, which makes it park twice.
    assertTrue(parks <= 2L * late.size(), parks + " parks");
  }

  @Tag("snapshot")
  @Tag("footprint")
  @Test
  void manyReadersOfDifferentVersionsEachFindTheirOwn() {
    long idle = GraphLayout.parseInstance(rcu).totalSize();
    List<Actor> readers = actors(40);
    List<Section<String>> sections = new ArrayList<>();
    for (Actor reader : readers) {
      sections.add(enter(reader));
      for (int i = 0; i < sections.size(); i++) {
        rcu.publish(sections.size() + "." + i);
      }
    }
    for (int i = 0; i < readers.size(); i++) {
      Section<String> section = sections.get(i);
      assertSame(section.get(), readers.get(i).get(() -> rcu.read(value -> value)));
      readers.get(i).run(section::close);
    }
    rcu.publish("v0");
    reclaimed.clear();
    assertEquals(idle, GraphLayout.parseInstance(rcu).totalSize());
  }

  @Tag("grace-period")
  @Test
  void eachOfSeveralReclaimActionsIsKnownUntilItEnds() {
    Map<String, Semaphore> gates =
        Map.of("v1", new Semaphore(0), "v2", new Semaphore(0), "v3", new Semaphore(0));
    AtomicReference<Rcu<String>> self = new AtomicReference<>();
    List<String> refused = new CopyOnWriteArrayList<>();
    self.set(
        new Rcu<>(
            "v1",
            old -> {
              gates.get(old).acquireUninterruptibly();
              assertRefusesToSynchronize(self.get(), "reclaim action");
              refused.add(old);
            }));
    Map<String, Call<Void>> calls =
        Map.of(
            "v1", a.queue(() -> self.get().publish("v2")),
            "v2", b.queue(() -> self.get().publish("v3")),
            "v3", c.queue(() -> self.get().publish("v4")));
    List<String> order = List.of("v2", "v3", "v1");
    for (String version : order) {
      gates.get(version).release();
      calls.get(version).join();
    }
    assertEquals(order, refused);
    List.of(a, b, c).forEach(actor -> actor.run(self.get()::synchronize));
  }

  @Tag("footprint")
  @Test
  void aStalledReaderKeepsItsOwnVersionAndNoHistory() {
    Rcu<int[]> numbers = new Rcu<>(new int[1], old -> {});
    Section<int[]> stalled = a.get(numbers::enter);
    numbers.publish(new int[1]);
    WeakReference<int[]> second = numbers.read(WeakReference::new);
    long before = GraphLayout.parseInstance(numbers).totalCount();
    for (int i = 0; i < 10_000; i++) {
      numbers.publish(new int[1]);
      assertFalse(numbers.trySynchronize());
    }
    assertEquals(before, GraphLayout.parseInstance(numbers).totalCount());
    eventually(
        () -> {
          System.gc();
          return second.get() == null;
        });
    a.run(stalled::close);
  }

  @Tag("footprint")
  @Tag("reclamation")
  @Test
  void aMillionVirtualThreadsLeaveNothingBehind() throws InterruptedException {
    ThreadFactory virtual = Threads.virtual();
    Rcu<AtomicInteger> shared = new Rcu<>(new AtomicInteger(), AtomicInteger::incrementAndGet);
    AtomicInteger liveReads = new AtomicInteger();
    List<AtomicInteger> versions = new ArrayList<>();
    Semaphore done = new Semaphore(0);
    Runnable reader =
        () -> {
          liveReads.addAndGet(shared.read(reclaims -> reclaims.get() == 0 ? 1 : 0));
          done.release();
        };
    long before = GraphLayout.parseInstance(shared).totalCount();
    for (int batch = 0; batch < 1_000; batch++) {
      for (int i = 0; i < 1_000; i++) {
        virtual.newThread(reader).start();
      }
      shared.update(
          old -> {
            versions.add(old);
            return new AtomicInteger();
          });
      if (batch % 20 == 19) {
        done.acquire(20_000); // Bounds the threads that are alive at once.
      }
    }
    shared.synchronize();
    assertEquals(1_000_000, liveReads.get());
    assertTrue(versions.stream().allMatch(reclaims -> reclaims.get() == 1));
    assertEquals(before, GraphLayout.parseInstance(shared).totalCount());
  }

  @Tag("reclamation")
  @Tag("snapshot")
  @Tag("exclusion")
  @Tag("visibility")
  @Tag("grace-period")
  @Test
  void survivesARandomMixOfReadersWritersAndGracePeriods() {
    Seeded seeded = Seeded.forTest("RcuTest");
    List<AtomicInteger> retired = Collections.synchronizedList(new ArrayList<>());
    Rcu<AtomicInteger> shared = new Rcu<>(new AtomicInteger(), AtomicInteger::incrementAndGet);
    inParallel(
        5,
        index -> {
          Random random = seeded.random(index);
          AtomicInteger[] replaced = {null};
          for (int i = 0; i < 10_000; i++) {
            if (random.nextInt(4) == 0) {
              shared.update(
                  old -> {
                    retired.add(old);
                    replaced[0] = old;
                    return new AtomicInteger();
                  });
              if (random.nextInt(16) == 0) {
                shared.synchronize();
                assertEquals(1, replaced[0].get());
              }
            }
            try (Section<AtomicInteger> section = shared.enter()) {
              if (random.nextInt(128) == 0) {
                LockSupport.parkNanos(1); // Lets the others overlap it, even on one CPU.
              }
              assertSame(section.get(), shared.read(version -> version));
              assertEquals(0, section.get().get());
            }
          }
        });
    assertTrue(retired.stream().allMatch(reclaims -> reclaims.get() == 1));
    assertEquals(retired.size(), retired.stream().distinct().count());
    assertMentions(shared, "[0 readers, 0 old versions]");
  }

  private Section<String> enter(Actor actor) {
    return actor.get(rcu::enter);
  }

  private static void assertRefusesToSynchronize(Rcu<String> subject, String place) {
    assertMentions(assertThrows(IllegalMonitorStateException.class, subject::synchronize), place);
    assertThrows(IllegalMonitorStateException.class, subject::synchronizeUninterruptibly);
    assertFalse(subject.trySynchronize());
  }
}
