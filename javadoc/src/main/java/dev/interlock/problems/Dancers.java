package dev.interlock.problems;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.barrier.Rendezvous.Group;
import java.util.Map;

/**
 * Leaders and followers queue on either side of a dance floor that has room for one couple. Each
 * leader dances with exactly one follower, and that follower with nobody else.
 *
 * <p>A couple is a recipe. Each dancer brings a name to the rendezvous, and learns the partner's.
 */
final class Dancers {
  private enum Role {
    LEADER,
    FOLLOWER
  }

  private final Rendezvous<Role, String> floor =
      Rendezvous.recipe(Map.of(Role.LEADER, 1, Role.FOLLOWER, 1)).oneGroupAtATime().build();

  void leader(String name, Action.With<String> dance) throws InterruptedException {
    try (Group<Role, String> couple = floor.meet(Role.LEADER, name)) {
      dance.run(couple.value(Role.FOLLOWER));
    }
  }

  void follower(String name, Action.With<String> dance) throws InterruptedException {
    try (Group<Role, String> couple = floor.meet(Role.FOLLOWER, name)) {
      dance.run(couple.value(Role.LEADER));
    }
  }
}
