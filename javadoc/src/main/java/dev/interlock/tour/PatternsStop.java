package dev.interlock.tour;

import dev.interlock.Hold;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** {@link KeyedLock}, {@link GroupLock} and {@link Rendezvous}. */
final class PatternsStop implements Stop {
  private static final int TRANSFERS = 10_000;

  @Override
  public void visit(Narrator narrator) throws Exception {
    narrator.scene("Four threads pass money round a ring of four accounts, locking two at a time.");
    narrator.result("KeyedLock", "no deadlock, balances %s", Arrays.toString(transfers()));

    narrator.scene("A car is going east over a narrow bridge. More come: west, east, west.");
    narrator.result("GroupLock", "they cross %s", String.join(", ", crossings()));

    narrator.scene("Six hydrogen and three oxygen threads arrive in any order.");
    narrator.result("Rendezvous", "they leave as %s", String.join(", ", molecules()));
  }

  /** Locking the payer and then the payee would deadlock here. */
  private static int[] transfers() throws Exception {
    int[] balances = {100, 100, 100, 100};
    KeyedLock<Integer> accounts = new KeyedLock<>();
    Crew.start(
            balances.length,
            payer -> {
              int payee = (payer + 1) % balances.length;
              for (int i = 0; i < TRANSFERS; i++) {
                try (Hold both = accounts.holdAll(List.of(payer, payee))) {
                  balances[payer]--;
                  balances[payee]++;
                }
              }
            })
        .join();
    return balances;
  }

  /** The second car going east waits, because one going west was waiting before it. */
  private static Queue<String> crossings() throws Exception {
    List<String> arrivals = List.of("west", "east", "west");
    Queue<String> crossed = new ConcurrentLinkedQueue<>();
    GroupLock<String> bridge = new GroupLock<>();
    Crew cars;
    try (Hold first = bridge.hold("east")) {
      crossed.add("east");
      cars =
          Crew.start(
              arrivals.size(),
              car -> {
                Crew.until(() -> bridge.getQueueLength() == car);
                try (Hold crossing = bridge.hold(arrivals.get(car))) {
                  crossed.add(arrivals.get(car));
                }
              });
      Crew.until(() -> bridge.getQueueLength() == arrivals.size());
    }
    cars.join();
    return crossed;
  }

  private static Queue<String> molecules() throws Exception {
    Queue<String> formed = new ConcurrentLinkedQueue<>();
    Rendezvous<String, String> water = Rendezvous.recipe(Map.of("H", 2, "O", 1)).build();
    Crew.start(
            9,
            atom -> {
              String element = atom < 6 ? "H" : "O";
              try (Rendezvous.Group<String, String> molecule =
                  water.meet(element, element + atom)) {
                if (molecule.isLeader()) {
                  List<String> hydrogen = molecule.values("H");
                  formed.add(
                      String.join("-", hydrogen.get(0), molecule.value("O"), hydrogen.get(1)));
                }
              }
            })
        .join();
    return formed;
  }
}
