package dev.interlock.problems;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiningHallTest extends ProblemTest {
  private interface Hall {
    void student(Action sit, Action eat, Action leave) throws InterruptedException;
  }

  private static Hall open(boolean extended) {
    return extended ? new ExtendedDiningHall()::student : new DiningHall()::student;
  }

  @ParameterizedTest(name = "extended {0}")
  @ValueSource(booleans = {false, true})
  void nobodyIsLeftEatingAlone(boolean extended) {
    Hall hall = open(extended);
    Census table = new Census();
    Action sit = Census.steps(table.in("seated"), table.in("eating"));
    Action company =
        extended ? table.require("she has company", c -> c.now("seated") > 1) : NOTHING;
    Action eat = Census.steps(company, ProblemTest::linger, company, table.out("eating"));
    Action leave =
        Census.steps(
            table.out("seated"),
            table.require(
                "nobody is left alone", c -> c.now("seated") != 1 || c.now("eating") == 0));
    Job dine =
        name -> {
          hall.student(sit, eat, leave);
          linger();
        };
    staff("company for the last", dine);
    crowd("student", 3, 800, dine);
  }

  @ParameterizedTest(name = "extended {0}")
  @ValueSource(booleans = {false, true})
  void aStudentStaysUntilAnotherSitsDownOrTheLastHasFinished(boolean extended) {
    Hall hall = open(extended);
    Script student = eat -> hall.student(NOTHING, eat, note("leaves"));
    Actor first = arrives("first", student);
    Actor second = enters("second", student);
    first.movesOn();
    expectLog();
    Actor third = enters("third", student);
    first.finishes();
    second.movesOn();
    expectLog("leaves");
    third.leaves();
    second.finishes();
  }

  @Test
  void onlyThePlainHallLetsAStudentStartAlone() {
    Hall plain = open(false);
    enters("alone", eat -> plain.student(NOTHING, eat, NOTHING)).leaves();

    Hall extended = open(true);
    Actor first = waits("first", eat -> extended.student(note("sits"), eat, NOTHING));
    expectLog();
    enters("second", eat -> extended.student(NOTHING, eat, NOTHING));
    first.getsIn();
  }
}
