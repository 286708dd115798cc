package dev.interlock.problems;

import dev.interlock.problems.BaboonCrossing.Heading;
import dev.interlock.problems.UnisexBathroom.Sex;

/** Who plays in the problems that locks and lightswitches solve. */
final class LockCasts {
  private LockCasts() {}

  static void readersFirst(Stage stage) {
    readAndWrite(stage, new ReadersFirst());
  }

  static void inTurn(Stage stage) {
    readAndWrite(stage, new ReadersWritersInTurn());
  }

  static void writersFirst(Stage stage) {
    readAndWrite(stage, new WritersFirst());
  }

  private static void readAndWrite(Stage stage, ReadersWriters room) {
    stage.actors(
        "reader",
        6,
        name -> {
          stage.say("arrives");
          room.reader(stage.spends("reading"));
        });
    stage.actors(
        "writer",
        3,
        name -> {
          stage.say("arrives");
          room.writer(stage.spends("writing"));
        });
  }

  static void linkedList(Stage stage) {
    SearchInsertDelete list = new SearchInsertDelete();
    stage.actors("searcher", 4, name -> list.searcher(stage.spends("searching")));
    stage.actors("inserter", 3, name -> list.inserter(stage.spends("inserting")));
    stage.actors("deleter", 2, name -> list.deleter(stage.spends("deleting")));
  }

  static void semaphore(Stage stage) {
    HomemadeSemaphore semaphore = new HomemadeSemaphore(1);
    stage.actors(
        "thread",
        3,
        name -> {
          for (int i = 0; i < 3; i++) {
            semaphore.acquire();
            stage.spends("using the permit").run();
            semaphore.release();
          }
        });
  }

  static void philosophers(Stage stage) {
    DiningPhilosophers table = new DiningPhilosophers();
    for (int i = 0; i < DiningPhilosophers.SEATS; i++) {
      int seat = i;
      stage.actor(
          "philosopher " + seat,
          name -> {
            for (int meal = 0; meal < 2; meal++) {
              stage.say("thinks");
              table.philosopher(seat, stage.spends("eating"));
            }
          });
    }
  }

  static void bathroom(Stage stage) {
    UnisexBathroom bathroom = new UnisexBathroom();
    stage.actors("woman", 5, name -> bathroom.employee(Sex.FEMALE, stage.spends("washing")));
    stage.actors("man", 5, name -> bathroom.employee(Sex.MALE, stage.spends("washing")));
  }

  static void baboons(Stage stage) {
    BaboonCrossing rope = new BaboonCrossing();
    stage.actors("eastbound", 7, name -> rope.baboon(Heading.EAST, stage.spends("crossing")));
    stage.actors("westbound", 7, name -> rope.baboon(Heading.WEST, stage.spends("crossing")));
  }
}
