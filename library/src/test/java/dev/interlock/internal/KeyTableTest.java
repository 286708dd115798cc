package dev.interlock.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.interlock.Waiting;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

@SuppressWarnings("serial") // Nothing here is serialized.
class KeyTableTest extends ConcurrentTest {
  private static final int IDS = 300;

  private final Random random = Seeded.forTest("key table").random(0);
  private final List<Entry> pins = new ArrayList<>();
  private final Map<Integer, Entry> expected = new HashMap<>();
  private final KeyTable<Entry> table =
      new KeyTable<>("table", Waiting.PARK) {
        @Override
        protected void withdraw(Waiter waiter) {}
      };

  /** Whether a key's {@code equals} may now change the table, as another thread could. */
  private boolean interfering;

  private static final class Entry extends KeyTable.Entry {
    volatile boolean closed;

    Entry(Id key) {
      super(key, key.hashCode());
    }

    @Override
    protected boolean isClosed() {
      return closed;
    }

    int id() {
      return ((Id) key).id;
    }
  }

  /** Keys of all three classes can be equal, and have few hash codes. */
  private class Id {
    final int id;

    Id(int id) {
      this.id = id;
    }

    @Override
    public final boolean equals(Object other) {
      if (interfering && random.nextInt(16) == 0) {
        interfering = false;
        step(random.nextBoolean() ? id : random.nextInt(IDS));
        interfering = true;
      }
      return other instanceof Id that && id == that.id;
    }

    @Override
    public final int hashCode() {
      return id % 3 - 1;
    }
  }

  /** Some that are not equal compare as zero. */
  private final class Rising extends Id implements Comparable<Rising> {
    Rising(int id) {
      super(id);
    }

    @Override
    public int compareTo(Rising other) {
      return Integer.compare(id / 4, other.id / 4);
    }
  }

  private final class Falling extends Id implements Comparable<Falling> {
    Falling(int id) {
      super(id);
    }

    @Override
    public int compareTo(Falling other) {
      return Integer.compare(other.id, id);
    }
  }

  @Test
  void equalKeysShareOneEntryWhateverTheirClassesAndWhateverChangesMeanwhile() {
    for (int burst = 0; burst < 100; burst++) {
      for (int i = 0; i < 500; i++) {
        interfering = burst % 2 == 0;
        step(random.nextInt(IDS));
        assertEquals(expected.size(), table.size());
      }
      while (!pins.isEmpty()) {
        unpinAny();
      }
      assertEquals(0, table.size());
    }
  }

  /** The thread that closed an entry may get no carrier to unpin it. */
  @Test
  void aSearchDoesNotWaitForAClosedEntryToLoseItsPin() {
    for (int id = 0; id < IDS; id++) {
      pins.add(table.pin(new Entry(new Rising(id))));
    }
    for (int id = 0; id < IDS; id++) {
      pins.get(id).closed = true;
      Entry successor = new Entry(new Rising(id));
      assertSame(successor, a.get(() -> table.pin(successor)));
      pins.add(successor);
    }
    pins.subList(0, IDS).forEach(table::unpin);
    assertEquals(IDS, table.size());
    for (Entry successor : pins.subList(IDS, 2 * IDS)) {
      assertSame(successor, table.find(new Rising(successor.id()), successor.hash()));
    }
  }

  private void step(int id) {
    if (random.nextInt(3) == 0 && !pins.isEmpty()) {
      unpinAny();
      return;
    }
    Id key =
        switch (random.nextInt(10)) {
          case 0 -> new Id(id);
          case 1 -> new Falling(id);
          default -> new Rising(id);
        };
    Entry entry = table.pin(new Entry(key));
    assertEquals(id, entry.id());
    assertSame(expected.computeIfAbsent(id, absent -> entry), entry);
    pins.add(entry);
  }

  private void unpinAny() {
    Entry entry = pins.remove(random.nextInt(pins.size()));
    table.unpin(entry);
    if (!pins.contains(entry)) {
      expected.remove(entry.id());
    }
  }
}
