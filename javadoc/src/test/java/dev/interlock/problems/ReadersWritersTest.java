package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReadersWritersTest extends ProblemTest {
  static List<ReadersWriters> policies() {
    return List.of(new ReadersFirst(), new ReadersWritersInTurn(), new WritersFirst());
  }

  @ParameterizedTest
  @MethodSource("policies")
  void aWriterIsAlone(ReadersWriters room) {
    Census inside = new Census(c -> c.now("writer") == 0 || c.now("writer") + c.now("reader") == 1);
    crowd(
        "reader",
        8,
        800,
        name -> {
          room.reader(inside.stay("reader"));
          linger();
        });
    crowd(
        "writer",
        3,
        200,
        name -> {
          room.writer(inside.stay("writer"));
          linger();
        });
    finish();
    assertEquals(1000, inside.ever("reader") + inside.ever("writer"));
  }

  @ParameterizedTest
  @MethodSource("policies")
  void readersWaitForAWriterAndThenShare(ReadersWriters room) {
    Actor writer = enters("writer", room::writer);
    List<Actor> readers = Stream.of("a", "b", "c").map(name -> waits(name, room::reader)).toList();
    writer.leaves();
    readers.forEach(Actor::getsIn);
  }

  @Test
  void readersFirstLetsALateReaderPassTheWriters() {
    expectOrder(new ReadersFirst(), "reader", "writer 1", "writer 2");
  }

  @Test
  void inTurnKeepsTheOrderOfArrival() {
    expectOrder(new ReadersWritersInTurn(), "writer 1", "reader", "writer 2");
  }

  @Test
  void writersFirstLetsALateWriterPassTheReader() {
    expectOrder(new WritersFirst(), "writer 1", "writer 2", "reader");
  }

  private void expectOrder(ReadersWriters room, String... order) {
    Actor first = enters("first reader", room::reader);
    waits("writer 1", stay -> room.writer(note("writer 1")));
    arrives("reader", stay -> room.reader(note("reader")));
    waits("writer 2", stay -> room.writer(note("writer 2")));
    first.leaves();
    expectLog(order);
  }
}
