package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.problems.Water.Atom;
import org.junit.jupiter.api.Test;

class WaterTest extends ProblemTest {
  private final Water water = new Water();
  private final OneGroupAtATime molecules = new OneGroupAtATime();

  @Test
  void twoHydrogensAndAnOxygenBondBeforeAnyOfTheNextMolecule() {
    crowd("H", 8, 600, name -> bond(Atom.HYDROGEN, name));
    crowd("O", 5, 300, name -> bond(Atom.OXYGEN, name));
    finish();
    assertEquals(300, molecules.groups());
  }

  private void bond(Atom kind, String name) throws InterruptedException {
    water.atom(
        kind,
        name,
        molecule -> {
          assertEquals(2, OneGroupAtATime.count("H", molecule));
          assertEquals(1, OneGroupAtATime.count("O", molecule));
          molecules.act(name, molecule);
        });
  }
}
