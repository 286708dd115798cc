package dev.interlock.problems;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.barrier.Rendezvous.Group;
import java.util.List;
import java.util.Map;

/**
 * Hydrogen and oxygen atoms arrive in any order, and must go on as molecules of two hydrogens and
 * one oxygen. All three atoms of a molecule bond before any atom of the next.
 *
 * <p>The formula is the recipe.
 */
final class Water {
  enum Atom {
    HYDROGEN,
    OXYGEN
  }

  private final Rendezvous<Atom, String> flask =
      Rendezvous.recipe(Map.of(Atom.HYDROGEN, 2, Atom.OXYGEN, 1)).oneGroupAtATime().build();

  void atom(Atom kind, String name, Action.With<List<String>> bond) throws InterruptedException {
    try (Group<Atom, String> molecule = flask.meet(kind, name)) {
      bond.run(molecule.values());
    }
  }
}
