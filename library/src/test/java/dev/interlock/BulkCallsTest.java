package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.ring.KFifo;
import dev.interlock.testing.ConcurrentTest;
import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** A bulk call ends although the code that it calls back keeps adding elements. */
class BulkCallsTest {
  @Nested
  class OnTheJdk extends BulkCallsContract {
    OnTheJdk() {
      super(ArrayBlockingQueue::new);
    }
  }

  @Nested
  class Buffer extends BulkCallsContract {
    Buffer() {
      super(BoundedBuffer::new);
    }
  }

  @Nested
  class FairBuffer extends BulkCallsContract {
    FairBuffer() {
      super(capacity -> new BoundedBuffer<>(capacity, true));
    }
  }

  @Nested
  class Ring extends BulkCallsContract {
    Ring() {
      super(KFifo::new);
    }
  }

  @Nested
  class SharedRing extends BulkCallsContract {
    SharedRing() {
      super(KFifo::manyToMany);
    }
  }

  abstract static class BulkCallsContract extends ConcurrentTest {
    private static final int SIZE = 3;

    /** In some calls the JDK's queue finds its end only after the first call back. */
    private static final int MOST_CALLBACKS = SIZE + 1;

    private final BlockingQueue<Object> queue;
    private int callbacks;

    BulkCallsContract(IntFunction<BlockingQueue<Object>> maker) {
      queue = maker.apply(64);
      for (int i = 0; i < SIZE; i++) {
        queue.add(new Feeder());
      }
    }

    @Test
    void forEach() {
      assertEnds(() -> queue.forEach(this::feed));
    }

    @Test
    void forEachThatTakesOneAndAddsOne() {
      assertEnds(() -> queue.forEach(element -> feed(queue.remove())));
    }

    @Test
    void theRestOfAnIterator() {
      Iterator<Object> iterator = queue.iterator();
      assertEnds(() -> iterator.forEachRemaining(this::feed));
      assertFalse(iterator.hasNext());
    }

    @Test
    void theRestOfASpliterator() {
      Spliterator<Object> spliterator = queue.spliterator();
      assertEnds(() -> spliterator.forEachRemaining(this::feed));
      assertFalse(spliterator.tryAdvance(this::feed));
    }

    @Test
    void streamForEach() {
      assertEnds(() -> queue.stream().forEach(this::feed));
    }

    @Test
    void streamCollect() {
      assertEnds(() -> assertFalse(queue.stream().map(this::feed).toList().contains(true)));
    }

    @Test
    void removeIf() {
      assumeRemoval();
      assertEnds(() -> assertFalse(queue.removeIf(this::feed)));
    }

    @Test
    void removeAll() {
      assumeRemoval();
      assertEnds(() -> assertFalse(queue.removeAll(feedingCollection())));
    }

    @Test
    void retainAll() {
      assumeRemoval();
      assertEnds(() -> assertTrue(queue.retainAll(feedingCollection())));
    }

    @Test
    void remove() {
      assumeRemoval();
      assertEnds(() -> assertFalse(queue.remove(new Feeder())));
    }

    @Test
    void contains() {
      assertEnds(() -> assertFalse(queue.contains(new Feeder())));
    }

    @Test
    void containsAll() {
      assertEnds(() -> assertFalse(queue.containsAll(List.of(new Feeder()))));
    }

    @Test
    void drainTo() {
      assertEnds(() -> assertEquals(SIZE, queue.drainTo(feedingCollection())));
    }

    @Test
    @SuppressWarnings("ModifyingCollectionWithItself") // It must be refused.
    void addAllOfItselfOrOfAViewOfItself() {
      assertThrows(IllegalArgumentException.class, () -> queue.addAll(queue));
      try {
        queue.addAll(Collections.unmodifiableCollection(queue));
        assertEquals(2 * SIZE, queue.size());
      } catch (IllegalStateException full) {
        assertEquals(0, queue.remainingCapacity()); // Its iterator also shows later elements.
      }
    }

    private void assumeRemoval() {
      assumeTrue(!(queue instanceof KFifo), "elements leave a ring only at its head");
    }

    private void assertEnds(Runnable call) {
      call.run();
      assertTrue(callbacks >= SIZE, callbacks + " calls back");
    }

    private boolean feed(Object seen) {
      assertNotNull(seen);
      assertTrue(++callbacks <= MOST_CALLBACKS, "the call follows the elements that are added");
      return !queue.add(new Feeder());
    }

    private Collection<Object> feedingCollection() {
      return new AbstractCollection<>() {
        @Override
        public boolean add(Object element) {
          return !feed(element);
        }

        @Override
        public boolean contains(Object element) {
          return feed(element);
        }

        @Override
        public Iterator<Object> iterator() {
          return Collections.emptyIterator();
        }

        @Override
        public int size() {
          return 0;
        }
      };
    }

    private final class Feeder {
      @Override
      public boolean equals(Object other) {
        return other != null && feed(other);
      }

      @Override
      public int hashCode() {
        return 0;
      }
    }
  }
}
