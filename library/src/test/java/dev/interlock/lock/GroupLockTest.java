package dev.interlock.lock;

import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.AwkwardKey;
import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

@Tag("GroupLock")
@SuppressWarnings(
    "MustBeClosedChecker") // An actor takes a hold in one call and closes it in another.
class GroupLockTest extends ConcurrentTest {
  private GroupLock<Object> lock = new GroupLock<>();

  @Nested
  class TwoGroups extends LockContract {
    TwoGroups() {
      super(
          GroupLock<String>::new,
          room -> room.forGroup("red"),
          room -> room.forGroup("blue"),
          OWNED,
          PARKS,
          DROP_IN);
    }
  }

  @Nested
  class OnePlace extends LockContract {
    OnePlace() {
      super(
          () -> new GroupLock<String>(1, Waiting.PARK).forGroup("red"),
          OWNED,
          FIFO,
          PARKS,
          DROP_IN);
    }
  }

  @Tag("exclusion")
  @Tag("capacity")
  @Test
  void equalGroupsShareUpToTheCapacityAndCollidingGroupsDoNot() {
    lock = new GroupLock<>(2);
    Hold first = enter(a, new AwkwardKey(1));
    assertFalse(isOpenTo(new AwkwardKey(2)));
    enter(b, new AwkwardKey(1));
    assertFalse(isOpenTo(new AwkwardKey(1)));
    Call<Hold> third = queue(c, new AwkwardKey(1));
    a.run(first::close);
    third.join();
    assertEquals(2, lock.getOccupancy());
    assertEquals(new AwkwardKey(1), lock.getCurrentGroup());
  }

  @Tag("exclusion")
  @Tag("cancellation")
  @Test
  void eachFormOfHoldEntersItsGroupOrTakesNothing() {
    Hold red = a.get(() -> lock.tryHold("red"));
    assertNull(b.get(() -> lock.tryHold("blue")));
    assertNull(b.get(() -> lock.tryHold("blue", 1, TimeUnit.MILLISECONDS)));
    assertNull(b.get(() -> lock.tryHold("blue", Duration.ofMillis(1))));
    Call<Hold> inUnits = b.queueGet(() -> lock.tryHold("blue", 1, TimeUnit.HOURS));
    Call<Hold> inDuration = c.queueGet(() -> lock.tryHold("blue", Duration.ofHours(1)));
    Call<Hold> regardless = d.queueGet(() -> lock.holdUninterruptibly("blue"));
    d.interrupt();
    a.run(red::close);
    assertMentions(lock, "3 of group blue in, 0 waiting");
    b.run(inUnits.join()::close);
    c.run(inDuration.join()::close);
    Hold last = regardless.join();
    assertTrue(regardless.leftInterrupted());
    d.run(last::close);
    assertMentions(lock, "empty, 0 waiting");
  }

  @Tag("turns")
  @Test
  void aWaitingGroupClosesTheDoorAndGroupsGoInWholeInArrivalOrder() {
    Actor e = actor("actor-E");
    Hold red = enter(a, "red");
    Call<Hold> blue = queue(b, "blue");
    assertFalse(isOpenTo("red"));
    Call<Hold> green = queue(c, "green");
    Call<Hold> lateRed = queue(d, "red");
    Call<Hold> lateBlue = queue(e, "blue");
    a.run(red::close);
    assertMentions(lock, "2 of group blue in, 2 waiting");
    assertFalse(isOpenTo("blue"));
    b.run(blue.join()::close);
    e.run(lateBlue.join()::close);
    assertMentions(lock, "1 of group green in, 1 waiting");
    c.run(green.join()::close);
    d.run(lateRed.join()::close);
    assertMentions(lock, "empty, 0 waiting");
    assertNull(lock.getCurrentGroup());
  }

  @Tag("turns")
  @Tag("capacity")
  @Test
  void aFullRoomServesThoseWhoCameBeforeTheOtherGroupAndNoMore() {
    lock = new GroupLock<>(1);
    Hold red = enter(a, "red");
    Call<Hold> earlyRed = queue(b, "red");
    Call<Hold> blue = queue(c, "blue");
    Call<Hold> lateRed = queue(d, "red");
    a.run(red::close);
    Call<Hold> lateBlue = queue(a, "blue");
    b.run(earlyRed.join()::close);
    Call<Hold> tooLateBlue = queue(b, "blue");
    c.run(blue.join()::close);
    a.run(lateBlue.join()::close);
    d.run(lateRed.join()::close);
    b.run(tooLateBlue.join()::close);
    assertEquals(0, lock.getQueueLength());
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  void aWaiterThatGivesUpLetsInOnlyThoseItAloneKeptOut() {
    enter(a, "red");
    Call<Hold> blue = queue(b, "blue");
    Call<Hold> red = queue(c, "red");
    queue(d, "green");
    Call<Hold> lateRed = queue(actor("actor-E"), "red");
    b.interrupt();
    blue.fails(InterruptedException.class);
    red.join();
    lateRed.assertStillWaiting();
    d.interrupt();
    lateRed.join();
    assertTrue(isOpenTo("red"));
  }

  @Tag("cancellation")
  @Test
  void aWaiterThatGivesUpKeepsNoPlaceForItsGroup() {
    Hold red = enter(a, "red");
    Call<Hold> blue = queue(b, "blue");
    queue(c, "green");
    queue(d, "blue");
    b.interrupt();
    blue.fails(InterruptedException.class);
    a.run(red::close);
    assertEquals("green", lock.getCurrentGroup());
  }

  @Tag("ownership")
  @ParameterizedTest
  @EnumSource
  void aHolderThatAsksAgainIsRefusedForAnyGroup(LockForm form) {
    lock.named("bridge");
    enter(a, "red");
    for (String group : List.of("red", "blue")) {
      Call<Boolean> again = a.startGet(() -> form.acquire(lock.forGroup(group)));
      if (form.isTry()) {
        assertFalse(again.join());
      } else {
        assertMentions(
            again.fails(IllegalMonitorStateException.class), "actor-A", "red", group, "bridge");
      }
    }
    assertTrue(a.get(lock::isHeldByCurrentThread));
    a.run(lock.forGroup("red")::unlock);
    assertFalse(a.get(lock::isHeldByCurrentThread));
    assertTrue(isOpenTo("blue"));
  }

  @Tag("ownership")
  @Test
  void aMemberUnlocksOnlyItsOwnGroupAndClosesOnlyItsOwnHold() {
    Hold hold = enter(a, new AwkwardKey(1));
    enter(b, new AwkwardKey(1));
    b.fails(IllegalMonitorStateException.class, hold::close);
    b.fails(IllegalMonitorStateException.class, lock.forGroup(new AwkwardKey(2))::unlock);
    c.fails(IllegalMonitorStateException.class, lock.forGroup(new AwkwardKey(1))::unlock);
    assertEquals(2, lock.getOccupancy());
    b.run(lock.forGroup(new AwkwardKey(1))::unlock);
    assertEquals(1, lock.getOccupancy());
  }

  @Tag("isolation")
  @Test
  void aGroupThatIsSlowOrThrowsTroublesOnlyItsCaller() {
    Semaphore gate = new Semaphore(0);
    Hold hold = enter(a, AwkwardKey.throwing(1));
    b.fails(ArithmeticException.class, () -> lock.hold(AwkwardKey.throwing(1)));
    Call<Hold> slow = queue(b, new AwkwardKey(2, gate::acquireUninterruptibly));
    a.run(hold::close);
    assertTrue(isOpenTo("red"));
    gate.release();
    slow.join();
  }

  @Tag("memory")
  @Test
  void pastGroupsAndTimeOutsLeaveNothingBehind() throws InterruptedException {
    long before = GraphLayout.parseInstance(lock).totalSize();
    for (int group = 0; group < 100_000; group++) {
      assertTrue(isOpenTo(group));
    }
    Hold red = enter(a, "red");
    for (int group = 0; group < 200; group++) {
      assertFalse(lock.forGroup(group).tryLock(Timeouts.TINY.duration));
    }
    a.run(red::close);
    assertEquals(before, GraphLayout.parseInstance(lock).totalSize());
  }

  @Tag("cancellation")
  @Tag("memory")
  @ParameterizedTest
  @ValueSource(ints = {2, Integer.MAX_VALUE})
  void aCrowdThatIsInterruptedLeavesTheLine(int groups) {
    long before = GraphLayout.parseInstance(lock).totalSize();
    Hold red = enter(a, "red");
    Crowd.queueAndInterrupt("group crowd", index -> lock.hold(index % groups));
    assertTrue(isOpenTo("red"));
    a.run(red::close);
    assertEquals(before, GraphLayout.parseInstance(lock).totalSize());
  }

  /** So many that searching a list of the thread's locks would outlast the test's patience. */
  @Tag("ownership")
  @Test
  void aThreadMayHoldVeryManyLocks() {
    List<GroupLock<String>> locks = Stream.generate(GroupLock<String>::new).limit(150_000).toList();
    a.run(() -> locks.forEach(each -> each.forGroup("red").lock()));
    a.run(() -> locks.forEach(each -> each.forGroup("red").unlock()));
    locks.forEach(each -> assertEquals(0, each.getOccupancy()));
  }

  @Test
  void refusesBadArguments() {
    assertMentions(assertThrows(IllegalArgumentException.class, () -> new GroupLock<>(0)), "is 0");
    assertThrows(NullPointerException.class, () -> new GroupLock<>(null));
    assertThrows(NullPointerException.class, () -> lock.forGroup(null));
    assertEquals(Integer.MAX_VALUE, lock.getCapacity());
    assertEquals("GroupLock \"bridge\"[empty, 0 waiting]", lock.named("bridge").toString());
  }

  @Tag("exclusion")
  @Tag("capacity")
  @Tag("visibility")
  @Tag("cancellation")
  @Test
  void survivesARandomMixOfGroupsFormsAndInterrupts() {
    lock = new GroupLock<>(2);
    Seeded seeded = Seeded.forTest("group mix");
    AtomicIntegerArray inside = new AtomicIntegerArray(3);
    int[] plainEntries = new int[6];
    AtomicIntegerArray entries = new AtomicIntegerArray(6);
    inParallelWithInterrupts(
        6,
        seeded,
        index -> {
          Random random = seeded.random(index);
          int group = index % 3;
          int other = (index + 1) % 6;
          Lock view = lock.forGroup(group);
          List<LockForm> forms = LockForm.of(view);
          for (int i = 0; i < 3_000; i++) {
            try {
              if (!forms.get(random.nextInt(forms.size())).acquire(view, Timeouts.TINY)) {
                continue;
              }
            } catch (InterruptedException expected) {
              continue;
            }
            try {
              int seen = plainEntries[other];
              assertEquals(entries.get(other), seen);
              assertTrue(inside.incrementAndGet(group) <= 2);
              if (random.nextInt(64) == 0) {
                LockSupport.parkNanos(1); // Makes the others queue, even on one CPU.
              }
              assertEquals(0, inside.get((group + 1) % 3) + inside.get((group + 2) % 3));
              inside.decrementAndGet(group);
              plainEntries[index] = entries.incrementAndGet(index);
            } finally {
              view.unlock();
            }
          }
        });
    assertMentions(lock, "empty, 0 waiting");
  }

  private Hold enter(Actor actor, Object group) {
    return actor.get(() -> lock.hold(group));
  }

  private Call<Hold> queue(Actor actor, Object group) {
    return actor.queueGet(() -> lock.hold(group));
  }

  private boolean isOpenTo(Object group) {
    Lock view = lock.forGroup(group);
    boolean entered = view.tryLock();
    if (entered) {
      view.unlock();
    }
    return entered;
  }
}
