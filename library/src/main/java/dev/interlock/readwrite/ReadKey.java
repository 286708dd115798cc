package dev.interlock.readwrite;

import java.util.AbstractCollection;
import java.util.Collections;
import java.util.Iterator;

/**
 * The number by which {@link ReadHolds} knows one lock.
 *
 * <p>A copy of a lock must get a number of its own, or a thread that reads the original would seem
 * to read the copy too. A copier such as Kryo overwrites every field, even a transient one, but it
 * rebuilds a collection through its constructor. That is the only reason why this is a collection.
 */
final class ReadKey extends AbstractCollection<Object> {
  final long value = ReadHolds.newKey();

  @Override
  public Iterator<Object> iterator() {
    return Collections.emptyIterator();
  }

  @Override
  public int size() {
    return 0;
  }
}
