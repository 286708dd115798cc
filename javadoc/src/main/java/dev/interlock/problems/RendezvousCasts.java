package dev.interlock.problems;

import dev.interlock.problems.RiverCrossing.Traveller;
import dev.interlock.problems.Water.Atom;
import java.util.List;

/** Who plays in the problems that a rendezvous solves. */
final class RendezvousCasts {
  private RendezvousCasts() {}

  static void dancers(Stage stage) {
    Dancers floor = new Dancers();
    Action.With<String> dance = partner -> stage.say("dances with " + partner);
    stage.actors("leader", 4, name -> floor.leader(name, dance));
    stage.actors("follower", 4, name -> floor.follower(name, dance));
  }

  static void water(Stage stage) {
    Water water = new Water();
    Action.With<List<String>> bond = molecule -> stage.say("bonds in " + molecule);
    stage.actors("hydrogen", 8, name -> water.atom(Atom.HYDROGEN, name, bond));
    stage.actors("oxygen", 4, name -> water.atom(Atom.OXYGEN, name, bond));
  }

  static void riverCrossing(Stage stage) {
    RiverCrossing river = new RiverCrossing();
    Action board = stage.does("boards");
    Action.With<List<String>> row = crew -> stage.say("rows " + crew + " across");
    stage.actors("hacker", 6, name -> river.traveller(Traveller.HACKER, name, board, row));
    stage.actors("serf", 6, name -> river.traveller(Traveller.SERF, name, board, row));
  }

  static void santa(Stage stage) {
    SantaClaus pole = new SantaClaus();
    stage.staff(
        "Santa",
        name ->
            pole.santa(
                reindeer -> stage.say("prepares the sleigh"),
                elves -> stage.say("invites " + elves)));
    stage.actors("reindeer", 9, name -> pole.reindeer(name, stage.does("is hitched")));
    stage.actors("elf", 9, name -> pole.elf(name, stage.does("gets help")));
  }

  static void oneCar(Stage stage) {
    RollerCoaster coaster = new RollerCoaster();
    stage.actor(
        "car",
        name -> {
          for (int ride = 0; ride < 2; ride++) {
            coaster.car(stage.does("loads"), stage.spends("running"), stage.does("unloads"));
          }
        });
    stage.actors(
        "passenger",
        2 * RollerCoaster.SEATS,
        name -> coaster.passenger(stage.does("boards"), stage.does("gets off")));
  }

  static void manyCars(Stage stage) {
    MultiCarRollerCoaster coaster = new MultiCarRollerCoaster();
    stage.actors(
        "car",
        3,
        name ->
            coaster.car(name, stage.does("loads"), stage.spends("running"), stage.does("unloads")));
    stage.actors(
        "passenger",
        3 * MultiCarRollerCoaster.SEATS,
        name ->
            coaster.passenger(
                car -> stage.say("boards " + car), car -> stage.say("gets off " + car)));
  }
}
