package dev.interlock.readwrite;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.readwrite.Rcu.Pin;
import dev.interlock.readwrite.Rcu.Section;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphLayout;

@Tag("Rcu")
@Tag("pin")
@SuppressWarnings("MustBeClosedChecker") // Pins stay open from one call to another.
class RcuPinTest extends ConcurrentTest {
  private final List<String> reclaimed = new CopyOnWriteArrayList<>();
  private final Rcu<String> rcu = new Rcu<>("v1", reclaimed::add).named("index");

  @Tag("reclamation")
  @Test
  void keepsItsOwnVersionAloneUntilAnyThreadClosesTheLastPin() {
    Pin<String> first = a.get(rcu::pin);
    Pin<String> second = a.get(rcu::pin);
    rcu.publish("v2");
    rcu.publish("v3");
    assertEquals(List.of("v2"), reclaimed);
    assertMentions(rcu, "[0 readers, 2 pins, 1 old versions]");
    b.run(first::close);
    c.run(first::close);
    assertEquals("v1", b.get(second::get));
    assertEquals(List.of("v2"), reclaimed);
    b.run(second::close);
    b.run(second::close);
    assertEquals(List.of("v2", "v1"), reclaimed);
    assertMentions(rcu, "[0 readers, 0 old versions]");
    assertMentions(assertThrows(IllegalStateException.class, first::get), "index", "closed");
  }

  @Tag("reclamation")
  @Test
  void closingAPinOfTheCurrentVersionReclaimsNothing() {
    rcu.pin().close();
    assertEquals(List.of(), reclaimed);
    rcu.publish("v2");
    assertEquals(List.of("v1"), reclaimed);
  }

  @Tag("reclamation")
  @Test
  void theLastOfAReaderAndAPinReclaims() {
    Pin<String> pin = rcu.pin();
    Section<String> section = rcu.enter();
    rcu.publish("v2");
    pin.close();
    assertEquals(List.of(), reclaimed);
    section.close();
    assertEquals(List.of("v1"), reclaimed);

    pin = rcu.pin();
    section = rcu.enter();
    rcu.publish("v3");
    section.close();
    assertEquals(List.of("v1"), reclaimed);
    pin.close();
    assertEquals(List.of("v1", "v2"), reclaimed);
  }

  @Test
  void isNoReadSection() throws InterruptedException {
    try (Pin<String> pin = rcu.pin()) {
      rcu.publish("v2");
      assertEquals("v2", rcu.read(value -> value));
      assertTrue(rcu.trySynchronize());
      rcu.synchronize();
      assertEquals("v1", pin.get());
      assertEquals(List.of(), reclaimed);
    }
    assertEquals(List.of("v1"), reclaimed);
  }

  @Tag("grace-period")
  @Test
  void aGracePeriodEndsWithTheLastReaderOfAPinnedVersion() {
    Pin<String> pin = rcu.pin();
    Section<String> section = a.get(rcu::enter);
    rcu.publish("v2");
    Call<Void> grace = b.queue(rcu::synchronize);
    a.run(section::close);
    grace.join();
    assertEquals(List.of(), reclaimed);
    pin.close();
    assertEquals(List.of("v1"), reclaimed);
  }

  @Test
  void takesTheLatestVersionEvenInsideASection() {
    try (Section<String> section = rcu.enter()) {
      rcu.publish("v2");
      try (Pin<String> pin = rcu.pin()) {
        assertEquals(List.of("v1", "v2"), List.of(section.get(), pin.get()));
      }
    }
  }

  @Tag("no-blocking")
  @Test
  void doesNotWaitForAnUpdateFunction() {
    Semaphore go = new Semaphore(0);
    Call<Void> update =
        a.queue(
            () ->
                rcu.update(
                    old -> {
                      go.acquireUninterruptibly();
                      return "v2";
                    }));
    Pin<String> pin = b.get(rcu::pin);
    go.release();
    update.join();
    assertEquals("v1", pin.get());
    assertEquals(List.of(), reclaimed);
  }

  @Tag("reclamation")
  @Test
  void outlastsTheClosingOfTheRcuWhichRefusesNewPins() {
    Pin<String> pin = rcu.pin();
    rcu.close();
    assertMentions(assertThrows(IllegalStateException.class, rcu::pin), "index", "closed");
    assertEquals("v1", pin.get());
    assertEquals(List.of(), reclaimed);
    pin.close();
    assertEquals(List.of("v1"), reclaimed);
    assertMentions(rcu, "[closed, 0 readers, 0 old versions]");
  }

  @Test
  void theReclaimActionRunsInTheClosingThreadAsItWouldInAReader() {
    AtomicReference<Rcu<String>> self = new AtomicReference<>();
    self.set(new Rcu<>("v1", old -> self.get().synchronizeUninterruptibly()));
    Pin<String> pin = self.get().pin();
    self.get().publish("v2");
    List<Throwable> handled = new CopyOnWriteArrayList<>();
    a.thread().setUncaughtExceptionHandler((thread, thrown) -> handled.add(thrown));
    a.run(pin::close);
    a.run(pin::close);
    assertEquals(1, handled.size());
    assertMentions(handled.get(0), "inside the reclaim action");
    assertTrue(a.get(() -> self.get().trySynchronize()));
  }

  @Tag("reclamation")
  @Test
  void aChainOfVersionsThatEachPinTheOneBeforeIsReclaimedOnAConstantStack() {
    record Layer(int number, List<Hold> base) {}
    int top = 50_000;
    List<Integer> numbers = new ArrayList<>();
    Rcu<Layer> layers =
        new Rcu<>(
            new Layer(0, List.of()),
            old -> {
              old.base().forEach(Hold::close);
              numbers.add(old.number());
            });
    for (int number = 1; number <= top; number++) {
      layers.publish(new Layer(number, List.of(layers.pin())));
    }
    layers.close();
    assertEquals(top + 1, numbers.size());
    assertEquals(IntStream.rangeClosed(0, top).map(i -> top - i).boxed().toList(), numbers);
    assertMentions(layers, "[closed, 0 readers, 0 old versions]");
    assertTrue(layers.trySynchronize());
  }

  @Tag("reclamation")
  @Tag("grace-period")
  @Test
  void pinsThatAFailingReclaimActionClosesHoldUpNoGracePeriod() {
    List<Hold> pins = new ArrayList<>();
    Semaphore gate = new Semaphore(0);
    Rcu<String> slow =
        new Rcu<>(
            "v1",
            old -> {
              if (old.equals("v3")) {
                pins.forEach(Hold::close);
                throw new ArithmeticException("from the action");
              }
              gate.acquireUninterruptibly();
              reclaimed.add(old);
            });
    for (String next : List.of("v2", "v3")) {
      pins.add(slow.pin());
      slow.publish(next);
    }
    List<Throwable> handled = new CopyOnWriteArrayList<>();
    a.thread().setUncaughtExceptionHandler((thread, thrown) -> handled.add(thrown));
    Call<Void> writer = a.queue(() -> slow.publish("v4"));
    boolean passed = slow.trySynchronize();
    gate.release(2);
    writer.join();
    assertTrue(passed);
    assertEquals(List.of("v1", "v2"), reclaimed.stream().sorted().toList());
    assertEquals(1, handled.size());
    assertTrue(a.get(() -> slow.trySynchronize()));
  }

  @Tag("footprint")
  @Test
  void aLongPinKeepsNoOtherVersionAndAClosedOneNone() {
    Rcu<Object> objects = new Rcu<>(new Object(), old -> {});
    Pin<Object> pin = objects.pin();
    WeakReference<Object> value = new WeakReference<>(pin.get());
    objects.publish(new Object());
    long before = GraphLayout.parseInstance(pin).totalCount();
    for (int i = 0; i < 1000; i++) {
      try (Pin<Object> brief = objects.pin()) {
        objects.publish(new Object());
      }
    }
    assertEquals(before, GraphLayout.parseInstance(pin).totalCount());
    assertFalse(value.refersTo(null));
    pin.close();
    eventually(
        () -> {
          System.gc();
          return value.refersTo(null);
        });
    assertThrows(IllegalStateException.class, pin::get);
  }
}
