package dev.interlock.problems;

import dev.interlock.problems.BaboonCrossing.Heading;
import dev.interlock.problems.UnisexBathroom.Sex;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The bathroom and the baboons, which have the same rules. */
class GroupsInTurnTest extends ProblemTest {
  record Room(int capacity, Script us, Script them) {}

  static List<Room> rooms() {
    UnisexBathroom bathroom = new UnisexBathroom();
    BaboonCrossing rope = new BaboonCrossing();
    return List.of(
        new Room(
            3, use -> bathroom.employee(Sex.FEMALE, use), use -> bathroom.employee(Sex.MALE, use)),
        new Room(
            5,
            cross -> rope.baboon(Heading.EAST, cross),
            cross -> rope.baboon(Heading.WEST, cross)));
  }

  @ParameterizedTest
  @MethodSource("rooms")
  void groupsNeverMixOrOverfill(Room room) {
    Census inside =
        new Census(
            c ->
                c.now("us") * c.now("them") == 0 && c.now("us") + c.now("them") <= room.capacity());
    crowd("us", 8, 500, name -> room.us().run(inside.stay("us")));
    crowd("them", 8, 500, name -> room.them().run(inside.stay("them")));
  }

  @ParameterizedTest
  @MethodSource("rooms")
  void oneGroupMayFillTheRoom(Room room) {
    List<Actor> inside = enter(room.capacity(), "inside", room.us());
    Actor next = waits("next", room.us());
    inside.get(0).leaves();
    next.getsIn();
  }

  @ParameterizedTest
  @MethodSource("rooms")
  void aWaitingGroupClosesTheDoorSoNeitherStarves(Room room) {
    Actor inside = enters("first", room.us());
    Actor next = waits("rival", room.them());
    for (Script newcomer : List.of(room.us(), room.them(), room.us())) {
      Actor late = waits("newcomer", newcomer);
      inside.leaves();
      next.getsIn();
      late.stillWaits();
      inside = next;
      next = late;
    }
  }
}
