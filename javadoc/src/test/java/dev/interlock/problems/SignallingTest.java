package dev.interlock.problems;

import org.junit.jupiter.api.Test;

class SignallingTest extends ProblemTest {
  @Test
  void everyReadingFollowsItsWriting() {
    for (int i = 0; i < 50; i++) {
      Signalling letter = new Signalling();
      Census seen = new Census();
      crowd("reader", 1, 1, name -> letter.reader(seen.out("letter")));
      crowd(
          "writer",
          1,
          1,
          name -> letter.writer(Census.steps(ProblemTest::linger, seen.in("letter"))));
    }
  }

  @Test
  void theReaderWaitsForTheEndOfTheWriting() {
    Signalling letter = new Signalling();
    Actor writer = enters("writer", letter::writer);
    Actor reader = waits("reader", letter::reader);
    writer.leaves();
    reader.getsIn();
  }

  @Test
  void anEarlySignalIsRemembered() {
    Signalling letter = new Signalling();
    enters("writer", letter::writer).leaves();
    enters("reader", letter::reader);
  }
}
