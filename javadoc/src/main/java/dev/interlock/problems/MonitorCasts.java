package dev.interlock.problems;

import dev.interlock.problems.CigaretteSmokers.Ingredient;
import dev.interlock.problems.ModusHall.Faction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** Who plays in the problems that monitors and buffers solve. */
final class MonitorCasts {
  private MonitorCasts() {}

  static void producerConsumer(Stage stage) {
    ProducerConsumer<String> line = new ProducerConsumer<>(2);
    AtomicInteger producing = new AtomicInteger(3);
    stage.actors(
        "producer",
        producing.get(),
        name -> {
          for (int i = 1; i <= 3; i++) {
            stage.say("makes item " + i);
            line.produce("item " + i + " of " + name);
          }
          if (producing.decrementAndGet() == 0) {
            line.finish();
          }
        });
    stage.actors("consumer", 2, name -> line.consumer(item -> stage.say("uses " + item)));
  }

  static void cokeMachine(Stage stage) {
    CokeMachine<String> machine = new CokeMachine<>(3);
    List<String> crate = List.of("a cola", "a diet cola", "a cherry cola", "a lemonade");
    stage.staff(
        "driver",
        name -> {
          stage.say("comes by");
          stage.say("has loaded " + machine.refill(crate) + " of " + crate.size() + " cans");
          Thread.sleep(15);
        });
    stage.actors("student", 8, name -> stage.say("buys " + machine.buy()));
  }

  static void smokers(Stage stage) {
    CigaretteSmokers table = new CigaretteSmokers();
    List<Ingredient> missing = new ArrayList<>();
    for (Ingredient own : Ingredient.values()) {
      Collections.addAll(missing, own, own);
      stage.actor(
          "has " + own,
          name -> {
            for (int i = 0; i < 2; i++) {
              table.smoker(own, stage.does("takes them and rolls a cigarette"));
            }
          });
    }
    Collections.shuffle(missing);
    stage.actor(
        "agent",
        name -> {
          for (Ingredient one : missing) {
            Set<Ingredient> two = CigaretteSmokers.allBut(one);
            table.agent(two, stage.does("offers " + two));
          }
        });
  }

  static void savages(Stage stage) {
    DiningSavages pot = new DiningSavages();
    stage.staff("cook", name -> pot.cook(stage.does("fills the pot")));
    stage.actors("diner", 10, name -> pot.diner(stage.does("takes a serving")));
  }

  static void modusHall(Stage stage) {
    ModusHall path = new ModusHall();
    stage.actors("heathen", 6, name -> path.student(Faction.HEATHENS, stage.spends("walking")));
    stage.actors("prude", 6, name -> path.student(Faction.PRUDES, stage.spends("walking")));
  }

  static void sushiBar(Stage stage) {
    SushiBar bar = new SushiBar();
    stage.actors("customer", 14, name -> bar.customer(stage.spends("eating")));
  }

  static void childCare(Stage stage) {
    ChildCare centre = new ChildCare();
    stage.staff(
        "adult",
        name -> {
          centre.adultEnters(stage.does("comes in"));
          Thread.sleep(10);
          stage.say("would like to go home");
          centre.adultLeaves(stage.does("goes home"));
        });
    stage.actors(
        "child",
        7,
        name -> {
          centre.childEnters(stage.does("comes in"));
          Thread.sleep(10);
          centre.childLeaves(stage.does("goes home"));
        });
  }

  static void roomParty(Stage stage) {
    RoomParty room = new RoomParty();
    CountDownLatch begun = new CountDownLatch(1);
    CountDownLatch brokenUp = new CountDownLatch(1);
    Action party =
        () -> {
          begun.countDown();
          brokenUp.await();
        };
    Action search = stage.does("searches the empty room");
    Action breakUp =
        () -> {
          stage.say("breaks up the party");
          brokenUp.countDown();
        };
    Action leave = stage.does("leaves");
    stage.actors("student", 53, name -> room.student(stage.does("comes in"), party, leave));
    stage.actor(
        "dean",
        name -> {
          begun.await();
          room.dean(search, breakUp, leave);
          room.dean(search, breakUp, leave);
        });
  }

  static void senateBus(Stage stage) {
    SenateBus stop = new SenateBus();
    stage.actors("rider", 10, name -> stop.rider(stage.does("waits"), stage.does("boards")));
    stage.staff(
        "bus",
        name -> {
          Thread.sleep(12);
          stop.bus(stage.does("pulls in"), stage.does("leaves"));
        });
  }

  static void faneuilHall(Stage stage) {
    FaneuilHall hall = new FaneuilHall();
    Action enter = stage.does("enters");
    Action leave = stage.does("leaves");
    Action certificate = stage.does("gets a certificate");
    stage.actors(
        "immigrant", 5, name -> hall.immigrant(enter, stage.does("checks in"), certificate, leave));
    stage.actors("spectator", 3, name -> hall.spectator(enter, stage.does("watches"), leave));
    stage.staff(
        "judge",
        name -> {
          Thread.sleep(15);
          hall.judge(enter, stage.does("confirms"), stage.spends("speaking"), leave);
        });
  }

  static void diningHall(Stage stage) {
    DiningHall hall = new DiningHall();
    stage.actors(
        "student",
        5,
        name ->
            hall.student(stage.does("sits down"), stage.spends("eating"), stage.does("leaves")));
  }

  static void extendedHall(Stage stage) {
    ExtendedDiningHall hall = new ExtendedDiningHall();
    Stage.Part dine =
        name -> {
          stage.say("gets a tray");
          hall.student(stage.does("sits down"), stage.spends("eating"), stage.does("leaves"));
        };
    stage.actors("student", 4, dine);
    stage.staff("glutton", dine); // Without him, the last student might never have company.
  }
}
