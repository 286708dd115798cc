package dev.interlock.bench.crowd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
class WindowTest {
  private static final Duration LENGTH = Duration.ofMillis(5);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** With one slot, a queue's last producers and consumers have to wait for each other. */
  @ParameterizedTest
  @EnumSource(names = {"ONE", "EIGHT"})
  void everyEntrantPlaysToTheEnd(Point point) throws Exception {
    Set<Class<?>> code = ConcurrentHashMap.newKeySet();
    try (Crowd crowd = new Crowd(point)) {
      for (Group group : Group.ALL) {
        List<Entrant> entrants = new ArrayList<>(group.ours());
        entrants.addAll(List.of(group.jdkDefault(), group.jdkFair()));
        for (Entrant entrant : entrants) {
          Turn turn = entrant.factory().apply(new Setting(point.threads, 1, 1));
          assertTrue(code.add(turn.getClass()), entrant + " shares its call sites");
          crowd.play(new Window(turn, point.threads, 1, LENGTH), PATIENCE);
        }
      }
    }
  }

  @Test
  void virtualThreadsThatNeverBlockAllArriveAndEnd() throws Exception {
    Point point = Point.VIRTUAL_THOUSAND;
    assumeTrue(point.runsOnThisJdk());
    Set<Integer> retired = ConcurrentHashMap.newKeySet();
    Turn turn =
        new Turn() {
          @Override
          public long takeTurn(int member) {
            return System.nanoTime();
          }

          @Override
          public void retire(int member) {
            retired.add(member);
          }
        };
    try (Crowd crowd = new Crowd(point)) {
      crowd.play(new Window(turn, point.threads, 1, LENGTH), PATIENCE);
    }
    assertEquals(point.threads, retired.size());
  }

  /** The first member arrives before the window opens, and claims to get in an hour later. */
  @Test
  void aWaitThatOutlastsTheWindowCountsToItsEndButIsNoOperation() throws Exception {
    CountDownLatch waiting = new CountDownLatch(1);
    CountDownLatch over = new CountDownLatch(1);
    Turn turn =
        new Turn() {
          @Override
          public long takeTurn(int member) throws InterruptedException {
            if (member == 1) {
              return System.nanoTime();
            }
            waiting.countDown();
            over.await();
            return System.nanoTime() + Duration.ofHours(1).toNanos();
          }
        };
    Window window = new Window(turn, 2, 1, LENGTH);
    new Thread(() -> window.play(0)).start();
    waiting.await();
    window.play(1);
    over.countDown();
    Window.Score score = window.await(PATIENCE);
    assertTrue(score.worstWaitMillis() >= (double) Duration.ofHours(1).toMillis(), score::toString);
    assertTrue(score.served() <= 1, score::toString);
  }

  @Test
  void aHangIsAnError() throws Exception {
    CountDownLatch stuck = new CountDownLatch(1);
    Turn turn =
        member -> {
          stuck.await();
          return System.nanoTime();
        };
    try (Crowd crowd = new Crowd(Point.EIGHT)) {
      Window window = new Window(turn, Point.EIGHT.threads, 1, LENGTH);
      assertThrows(TimeoutException.class, () -> crowd.play(window, Duration.ofMillis(50)));
    } finally {
      stuck.countDown();
    }
  }

  @Test
  void whatAMemberThrowsIsAnError() throws Exception {
    RuntimeException thrown = new IllegalMonitorStateException();
    Turn turn =
        member -> {
          throw thrown;
        };
    try (Crowd crowd = new Crowd(Point.EIGHT)) {
      Window window = new Window(turn, Point.EIGHT.threads, 1, LENGTH);
      assertSame(
          thrown,
          assertThrows(ExecutionException.class, () -> crowd.play(window, PATIENCE)).getCause());
    }
  }
}
