package dev.interlock.diagnostics;

import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.ring.ByteKFifo;
import dev.interlock.ring.KFifo;
import dev.interlock.ring.RecordKFifo;
import dev.interlock.testing.Call;
import java.util.ConcurrentModificationException;

/** Two threads in one end of a ring. */
final class RingScenarios extends Scenarios {
  public void aSecondProducerIsRefusedAndChangesNothing() {
    KFifo<String> ring = new KFifo<String>(1).named("jobs");
    ring.add("first");
    Call<Void> producer = a.queue(() -> ring.put("second"));
    assertMentions(
        b.fails(ConcurrentModificationException.class, () -> ring.offer("third")),
        "Two producers",
        "KFifo \"jobs\"",
        "\"actor-A\"",
        "\"actor-B\"");
    assertEquals("first", ring.poll());
    producer.join();
    assertEquals("second", ring.poll());
    assertTrue(b.get(() -> ring.offer("third"))); // An end may pass to another thread.
  }

  public void aSecondConsumerIsRefused() {
    RecordKFifo ring = new RecordKFifo(64).named("log");
    Call<byte[]> consumer = a.queueGet(ring::take);
    assertMentions(
        b.fails(ConcurrentModificationException.class, ring::take),
        "Two consumers",
        "RecordKFifo \"log\"");
    a.interrupt();
    consumer.fails(InterruptedException.class);
    assertTrue(ring.offer(new byte[3]));
    assertEquals(3, b.get(ring::take).length);
  }

  @SuppressWarnings("MustBeClosedChecker") // A later call of the actor closes it.
  public void aThreadWithARegionOpenIsInside() {
    ByteKFifo ring = new ByteKFifo(8);
    ByteKFifo.Region region = a.get(ring::writableRegion);
    b.fails(ConcurrentModificationException.class, () -> ring.offer(new byte[1], 0, 1));
    a.run(region::close);
    assertEquals(1, b.get(() -> ring.offer(new byte[1], 0, 1)));
  }

  public void aManyToManyRingTakesAnyNumber() {
    KFifo<Integer> ring = KFifo.manyToMany(2);
    Call<Integer> one = a.queueGet(ring::take);
    Call<Integer> other = b.queueGet(ring::take);
    ring.add(1);
    ring.add(2);
    assertEquals(3, one.join() + other.join());
  }
}
