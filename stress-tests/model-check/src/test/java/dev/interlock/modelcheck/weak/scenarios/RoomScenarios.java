package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.fork;
import static dev.interlock.modelcheck.weak.Run.join;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.modelcheck.weak.WeakMemory;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What everything that lets threads in and out must pass. */
@ExtendWith(WeakMemory.class)
abstract class RoomScenarios {
  /** Makes a synchronizer, and returns a door for each of up to three threads. */
  abstract List<Door> doors();

  @Test
  @Tag("exclusion")
  @Tag("visibility")
  @Tag("wake-up")
  void twoTakeTurns() throws Throwable {
    Room room = new Room(doors());
    together(room.patient(0), room.patient(1));
  }

  @Test
  @Tag("exclusion")
  @Tag("visibility")
  @Tag("wake-up")
  void allTakeTurns() throws Throwable {
    List<Door> doors = doors();
    Room room = new Room(doors);
    together(room.patient(0), room.patient(1), doors.size() > 2 ? room.patient(2) : () -> {});
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void oneGivesUp() throws Throwable {
    List<Door> doors = doors();
    Room room = new Room(doors);
    Thread quitter =
        fork(
            () -> {
              try {
                room.visit(1, Form.anyThatMayGiveUp(), () -> {});
              } catch (InterruptedException gaveUp) {
                assertFalse(Thread.interrupted());
              }
            });
    Thread other = fork(doors.size() > 2 ? room.patient(2) : () -> {});
    boolean early = either();
    room.visit(0, Form.UNINTERRUPTIBLE, early ? () -> quitter.interrupt() : () -> pause());
    if (!early) {
      quitter.interrupt();
    }
    join(quitter);
    join(other);
    assertTrue(room.visit(1, Form.TRY, () -> {}), "the quitter left something behind");
  }

  /** A thread leaves work if its try fails, and the holder looks for work after it has left. */
  @Test
  void workThatIsLeftToTheHolderIsFound() throws Throwable {
    List<Door> doors = doors();
    Hold hold = doors.get(0).entry().open(Form.UNINTERRUPTIBLE);
    Handshake.oneSeesTheOther(
        () -> {
          hold.close();
          afterLeaving();
        },
        () -> doors.get(1).entry().open(Form.TRY) != null);
  }

  /** Issues the fence that this pattern needs, if leaving has none. */
  void afterLeaving() {}
}
