package dev.interlock.problems;

import java.io.PrintStream;
import java.util.List;

/** Runs a problem by name, or lists the names. */
public final class Problems {
  private static final List<Problem> ALL =
      List.of(
          new Problem("signalling", Signalling.class, SemaphoreCasts::signalling),
          new Problem("rendezvous", TwoThreadRendezvous.class, SemaphoreCasts::rendezvous),
          new Problem("multiplex", Multiplex.class, SemaphoreCasts::multiplex),
          new Problem("barbershop", Barbershop.class, SemaphoreCasts::barbershop),
          new Problem("fifo-barbershop", FifoBarbershop.class, SemaphoreCasts::fifoBarbershop),
          new Problem("hilzers-barbershop", HilzersBarbershop.class, SemaphoreCasts::hilzers),
          new Problem("readers-first", ReadersFirst.class, LockCasts::readersFirst),
          new Problem("readers-writers-in-turn", ReadersWritersInTurn.class, LockCasts::inTurn),
          new Problem("writers-first", WritersFirst.class, LockCasts::writersFirst),
          new Problem("search-insert-delete", SearchInsertDelete.class, LockCasts::linkedList),
          new Problem("homemade-semaphore", HomemadeSemaphore.class, LockCasts::semaphore),
          new Problem("philosophers", DiningPhilosophers.class, LockCasts::philosophers),
          new Problem("unisex-bathroom", UnisexBathroom.class, LockCasts::bathroom),
          new Problem("baboons", BaboonCrossing.class, LockCasts::baboons),
          new Problem("dancers", Dancers.class, RendezvousCasts::dancers),
          new Problem("water", Water.class, RendezvousCasts::water),
          new Problem("river-crossing", RiverCrossing.class, RendezvousCasts::riverCrossing),
          new Problem("santa", SantaClaus.class, RendezvousCasts::santa),
          new Problem("roller-coaster", RollerCoaster.class, RendezvousCasts::oneCar),
          new Problem("multi-car-coaster", MultiCarRollerCoaster.class, RendezvousCasts::manyCars),
          new Problem("producer-consumer", ProducerConsumer.class, MonitorCasts::producerConsumer),
          new Problem("coke-machine", CokeMachine.class, MonitorCasts::cokeMachine),
          new Problem("smokers", CigaretteSmokers.class, MonitorCasts::smokers),
          new Problem("savages", DiningSavages.class, MonitorCasts::savages),
          new Problem("modus-hall", ModusHall.class, MonitorCasts::modusHall),
          new Problem("sushi-bar", SushiBar.class, MonitorCasts::sushiBar),
          new Problem("child-care", ChildCare.class, MonitorCasts::childCare),
          new Problem("room-party", RoomParty.class, MonitorCasts::roomParty),
          new Problem("senate-bus", SenateBus.class, MonitorCasts::senateBus),
          new Problem("faneuil-hall", FaneuilHall.class, MonitorCasts::faneuilHall),
          new Problem("dining-hall", DiningHall.class, MonitorCasts::diningHall),
          new Problem(
              "extended-dining-hall", ExtendedDiningHall.class, MonitorCasts::extendedHall));

  /** Puts the characters of a problem on a stage. */
  interface Cast {
    void enter(Stage stage);
  }

  record Problem(String name, Class<?> solution, Cast cast) {}

  private Problems() {}

  /** Runs the problem that the argument names. The exit status is 2 if there is no such problem. */
  public static void main(String[] args) throws InterruptedException {
    if (!run(String.join(" ", args), System.out)) {
      System.exit(2);
    }
  }

  static List<Problem> all() {
    return ALL;
  }

  /** Returns false if the name is neither known nor empty. */
  static boolean run(String name, PrintStream out) throws InterruptedException {
    for (Problem problem : ALL) {
      if (problem.name().equals(name)) {
        out.printf("Solved in %s%n%n", problem.solution().getName());
        Stage stage = new Stage(out);
        problem.cast().enter(stage);
        stage.end();
        return true;
      }
    }
    if (!name.isEmpty()) {
      out.printf("There is no problem called \"%s\".%n", name);
    }
    out.println("Run one of these with mvn -q -Pproblem -Dname=NAME:");
    ALL.forEach(problem -> out.println("  " + problem.name()));
    return name.isEmpty();
  }
}
