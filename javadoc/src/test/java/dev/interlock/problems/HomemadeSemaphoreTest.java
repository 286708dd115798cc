package dev.interlock.problems;

import org.junit.jupiter.api.Test;

class HomemadeSemaphoreTest extends ProblemTest {
  @Test
  void noMoreAreInsideThanThereArePermits() {
    HomemadeSemaphore semaphore = new HomemadeSemaphore(3);
    Census inside = new Census(c -> c.now("thread") <= 3);
    crowd("thread", 10, 1000, name -> use(semaphore, inside.stay("thread")));
  }

  @Test
  void everyPermitCanBeOutAtOnce() {
    HomemadeSemaphore semaphore = new HomemadeSemaphore(3);
    enter(3, "holder", stay -> use(semaphore, stay));
    waits("fourth", stay -> use(semaphore, stay));
  }

  @Test
  void aReleaserCannotTakeBackItsOwnRelease() {
    // A faulty semaphore would only lose a race, so give it many.
    for (int round = 0; round < 30; round++) {
      HomemadeSemaphore semaphore = new HomemadeSemaphore(0);
      log.clear();
      waits("waiter", stay -> use(semaphore, note("waiter")));
      arrives(
          "releaser",
          stay -> {
            semaphore.release();
            use(semaphore, note("releaser"));
          });
      expectLog("waiter", "releaser");
    }
  }

  private static void use(HomemadeSemaphore semaphore, Action action) throws InterruptedException {
    semaphore.acquire();
    action.run();
    semaphore.release();
  }
}
