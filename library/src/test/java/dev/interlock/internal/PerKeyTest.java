package dev.interlock.internal;

import static org.junit.jupiter.api.Assertions.assertNotSame;

import dev.interlock.Waiting;
import dev.interlock.internal.PerKey.Slot;
import dev.interlock.testing.ConcurrentTest;
import org.junit.jupiter.api.Test;

@SuppressWarnings("serial") // Nothing here is serialized.
class PerKeyTest extends ConcurrentTest {
  private final PerKey<Mutex> table =
      new PerKey<>("table", (key, hash) -> new Mutex("key", false, false, Waiting.PARK));

  /** Otherwise the table would go on comparing with an object that its owner may now change. */
  @Test
  void aQueryDoesNotKeepAReleasedKeyInUse() {
    Slot<Mutex> first = table.use("key");
    Slot<Mutex> next =
        table.query(
            "key",
            mutex -> {
              first.release();
              return table.use("key");
            },
            first);
    assertNotSame(first, next);
  }
}
