package dev.interlock.problems;

/** Who plays in the problems that semaphores solve. */
final class SemaphoreCasts {
  private SemaphoreCasts() {}

  static void signalling(Stage stage) {
    Signalling letter = new Signalling();
    stage.actor("reader", name -> letter.reader(stage.does("reads the letter")));
    stage.actor("writer", name -> letter.writer(stage.spends("writing the letter")));
  }

  static void rendezvous(Stage stage) {
    TwoThreadRendezvous cinema = new TwoThreadRendezvous();
    Action goIn = stage.does("goes in");
    stage.actor("Alice", name -> cinema.alice(stage.does("reaches the cinema"), goIn));
    stage.actor("Bob", name -> cinema.bob(stage.spends("looking for a parking space"), goIn));
  }

  static void multiplex(Stage stage) {
    Multiplex club = new Multiplex(3);
    stage.actors("guest", 8, name -> club.guest(stage.spends("dancing")));
  }

  static void barbershop(Stage stage) {
    Barbershop shop = new Barbershop();
    stage.staff("barber", name -> shop.barber(stage.spends("cutting")));
    stage.actors(
        "customer",
        9,
        name ->
            shop.customer(
                stage.does("comes in"), stage.does("gets a haircut"), stage.does("finds it full")));
  }

  static void fifoBarbershop(Stage stage) {
    FifoBarbershop shop = new FifoBarbershop();
    stage.staff("barber", name -> shop.barber(stage.spends("cutting")));
    stage.actors(
        "customer",
        9,
        name ->
            shop.customer(
                stage.does("comes in"), stage.does("gets a haircut"), stage.does("finds it full")));
  }

  static void hilzers(Stage stage) {
    HilzersBarbershop shop = new HilzersBarbershop();
    Action.With<String> cutHair = customer -> stage.spends("cutting the hair of " + customer).run();
    Action.With<String> takePayment = customer -> stage.say("gives a receipt to " + customer);
    for (int i = 1; i <= 3; i++) {
      stage.staff("barber " + i, name -> shop.barber(cutHair, takePayment));
    }
    Action enter = stage.does("comes in");
    Action sofa = stage.does("sits on the sofa");
    Action chair = stage.does("sits in a chair");
    stage.actors(
        "customer",
        10,
        name -> {
          if (!shop.customer(name, enter, sofa, chair, stage.does("pays"))) {
            stage.say("finds it full");
          }
        });
  }
}
