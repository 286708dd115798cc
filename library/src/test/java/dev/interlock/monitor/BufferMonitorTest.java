package dev.interlock.monitor;

import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A buffer's kind of monitor, with guards that can stop a thread where the buffer's cannot. */
@Tag("BoundedBuffer")
class BufferMonitorTest extends ConcurrentTest {
  private final Monitor monitor =
      new Monitor(new ProducerConsumer<>(2, /* fair= */ false, Waiting.PARK).mutex);
  private boolean halfFull;

  @Tag("wake-up")
  @Tag("cancellation")
  @Test
  void aWokenConsumerThatGivesUpStrandsNoProducer() {
    Call<Void> consumer = a.queue(() -> monitor.enterWhen(() -> halfFull));
    Call<Void> producer = b.queue(() -> monitor.enterWhen(() -> halfFull));
    d.run(monitor::enter);
    // It keeps the consumer out, and then goes to sleep without looking at the other guards.
    CompletableFuture<Boolean> verdict = new CompletableFuture<>();
    c.queue(() -> monitor.enterWhen(verdict::join));
    d.run(
        () -> {
          halfFull = true;
          monitor.leave();
        });
    a.interrupt();
    consumer.fails(InterruptedException.class);
    verdict.complete(false);
    producer.join();
    b.run(monitor::leave);
  }
}
