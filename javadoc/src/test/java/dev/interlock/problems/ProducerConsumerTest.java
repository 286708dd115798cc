package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class ProducerConsumerTest extends ProblemTest {
  private final ProducerConsumer<String> line = new ProducerConsumer<>(3);

  @Test
  void everyItemIsUsedOnceAndProducersStayWithinReach() {
    Set<String> used = ConcurrentHashMap.newKeySet();
    // Besides the three in the buffer, each of four consumers may have one that it has not
    // reported.
    Census items = new Census(c -> c.ever("made") - c.ever("used") <= 3 + 4);
    crowd(
        "item",
        6,
        1500,
        item -> {
          line.produce(item);
          items.add("made", 1);
        });
    crowd(
        "consumer",
        4,
        4,
        name ->
            line.consumer(
                item -> {
                  assertTrue(used.add(item), item + " came twice");
                  items.stay("used").run();
                }));
    until("all are made", () -> items.ever("made") == 1500);
    line.finish();
    finish();
    assertEquals(1500, used.size());
  }

  @Test
  void exactlyThreeFitAndWhatIsLeftAtTheEndIsUsed() {
    for (String item : List.of("a", "b", "c")) {
      arrives("producer", stay -> line.produce(item)).finishes();
    }
    Actor fourth = waits("fourth producer", stay -> line.produce("d"));
    Actor consumer =
        enters(
            "consumer",
            stay ->
                line.consumer(
                    item -> {
                      log.add(item);
                      stay.run();
                    }));
    fourth.finishes();
    line.finish();
    consumer.leaves();
    expectLog("a", "b", "c", "d");
  }
}
