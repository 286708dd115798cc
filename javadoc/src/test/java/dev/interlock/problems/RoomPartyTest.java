package dev.interlock.problems;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class RoomPartyTest extends ProblemTest {
  private final RoomParty room = new RoomParty();
  private final Script student = stay -> room.student(NOTHING, stay, NOTHING);
  private final Script dean = stay -> room.dean(note("search"), note("break up"), note("leave"));

  @Test
  void theDeanEntersOnlyAnEmptyOrCrowdedRoomAndLeavesLast() {
    Census inside = new Census();
    Action empty = inside.require("the room is empty", c -> c.now("student") == 0);
    Action crowded = inside.require("over 50 are in", c -> c.now("student") > 50);
    Action noDean = inside.require("the dean is out", c -> c.now("dean") == 0);
    // Parties last until the dean comes, so that they grow large enough.
    AtomicReference<CountDownLatch> party = new AtomicReference<>(new CountDownLatch(1));
    for (int i = 0; i < 60; i++) {
      staff(
          "student",
          name -> {
            AtomicReference<CountDownLatch> joined = new AtomicReference<>();
            room.student(
                Census.steps(noDean, inside.in("student"), () -> joined.set(party.get())),
                () -> joined.get().await(),
                inside.out("student"));
          });
    }
    Action search = Census.steps(empty, inside.in("dean"), ProblemTest::linger);
    Action breakUp =
        Census.steps(
            crowded,
            inside.in("dean"),
            inside.in("raid"),
            () -> party.getAndSet(new CountDownLatch(1)).countDown());
    crowd(
        "dean",
        1,
        1,
        name -> {
          while (inside.ever("raid") < 10) {
            room.dean(search, breakUp, Census.steps(empty, inside.out("dean")));
          }
        });
  }

  @Test
  void heWaitsOutASmallPartyAndThenSearches() {
    Actor only = enters("student", student);
    waits("dean", dean);
    enters("student who comes while he waits", student).leaves();
    expectLog();
    only.leaves();
    expectLog("search", "leave");
  }

  @Test
  void theFiftyFirstStudentBringsHimIn() {
    List<Actor> party = new ArrayList<>(enter(50, "student", student));
    waits("dean", dean);
    expectLog();
    Actor last = enters("fifty-first", student);
    expectLog("break up");
    Actor late = waits("latecomer", student);
    party.forEach(Actor::leaves);
    late.stillWaits();
    expectLog("break up");
    last.leaves();
    expectLog("break up", "leave");
    late.getsIn();
  }
}
