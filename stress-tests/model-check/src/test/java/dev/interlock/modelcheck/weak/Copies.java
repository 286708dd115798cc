package dev.interlock.modelcheck.weak;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stands in, as {@link StandIns} does, for the JDK's methods that read and write arrays and heap
 * buffers. Each element is a plain access.
 */
public final class Copies {
  private Copies() {}

  public static void arraycopy(Object source, int from, Object target, int to, int count) {
    Actor actor = Actor.current();
    if (actor == null || !fits(source, from, count) || !fits(target, to, count)) {
      System.arraycopy(source, from, target, to, count);
      return;
    }
    Object[] values = new Object[count];
    for (int i = 0; i < count; i++) {
      values[i] = load(actor, source, from + i);
    }
    for (int i = 0; i < count; i++) {
      store(actor, target, to + i, values[i]);
    }
  }

  public static Object[] copyOf(Object[] source, int length) {
    Object[] copy = Arrays.copyOf(source, length);
    arraycopy(source, 0, copy, 0, Math.min(length, source.length));
    return copy;
  }

  public static void fill(Object[] array, int from, int to, @Nullable Object value) {
    Object[] values = new Object[to - from];
    Arrays.fill(values, value);
    arraycopy(values, 0, array, from, values.length);
  }

  public static ByteBuffer asReadOnlyBuffer(ByteBuffer buffer) {
    ByteBuffer view = buffer.asReadOnlyBuffer();
    Actor actor = Actor.current();
    if (actor != null) {
      actor.execution.writableBuffers.put(view, writable(actor, buffer));
    }
    return view;
  }

  public static byte get(ByteBuffer buffer, int index) {
    return reading(buffer, index, 1, () -> buffer.get(index));
  }

  public static int getInt(ByteBuffer buffer, int index) {
    return reading(buffer, index, Integer.BYTES, () -> buffer.getInt(index));
  }

  public static ByteBuffer get(ByteBuffer buffer, int index, byte[] target, int to, int count) {
    put(ByteBuffer.wrap(target), to, buffer, index, count);
    return buffer;
  }

  public static ByteBuffer put(ByteBuffer buffer, int index, byte value) {
    return writing(buffer, index, 1, () -> buffer.put(index, value));
  }

  public static ByteBuffer putInt(ByteBuffer buffer, int index, int value) {
    return writing(buffer, index, Integer.BYTES, () -> buffer.putInt(index, value));
  }

  public static ByteBuffer put(ByteBuffer buffer, int index, byte[] source, int from, int count) {
    return put(buffer, index, ByteBuffer.wrap(source), from, count);
  }

  public static ByteBuffer put(
      ByteBuffer buffer, int index, ByteBuffer source, int from, int count) {
    return writing(
        buffer,
        index,
        count,
        () -> reading(source, from, count, () -> buffer.put(index, source, from, count)));
  }

  /** Returns the newest bytes. An older one could be seen only in a race, and that fails. */
  private static <T> T reading(ByteBuffer buffer, int index, int count, Supplier<T> call) {
    T result = call.get();
    Actor actor = Actor.current();
    for (int i = 0; actor != null && i < count; i++) {
      Access newest = locate(actor, buffer, index + i).newest();
      actor.execution.memory.load(actor.view, actor.site, Mode.PLAIN, newest);
    }
    return result;
  }

  private static <T> T writing(ByteBuffer buffer, int index, int count, Supplier<T> call) {
    T result = call.get();
    Actor actor = Actor.current();
    for (int i = 0; actor != null && i < count; i++) {
      Location location = locate(actor, buffer, index + i);
      store(actor, location, location.get());
    }
    return result;
  }

  private static Location locate(Actor actor, ByteBuffer buffer, int index) {
    actor.execution.step();
    ByteBuffer heap = writable(actor, buffer);
    if (!heap.hasArray()) {
      throw actor.execution.fail("The checker does not model " + buffer + " at " + actor.site);
    }
    return actor.execution.memory.locate(heap.array(), null, heap.arrayOffset() + index);
  }

  private static ByteBuffer writable(Actor actor, ByteBuffer buffer) {
    return actor.execution.writableBuffers.getOrDefault(buffer, buffer);
  }

  private static boolean fits(Object array, int from, int count) {
    return from >= 0 && count >= 0 && count <= Array.getLength(array) - from;
  }

  private static @Nullable Object load(Actor actor, Object array, int index) {
    actor.execution.step();
    Memory memory = actor.execution.memory;
    Access seen = memory.choose(actor.view, memory.locate(array, null, index), Mode.PLAIN);
    memory.load(actor.view, actor.site, Mode.PLAIN, seen);
    return seen.value;
  }

  private static void store(Actor actor, Object array, int index, @Nullable Object value) {
    actor.execution.maySwitch(actor);
    store(actor, actor.execution.memory.locate(array, null, index), value);
  }

  private static void store(Actor actor, Location location, @Nullable Object value) {
    Memory memory = actor.execution.memory;
    Access store = memory.store(actor.view, actor.site, Mode.PLAIN, location, /* update= */ false);
    location.complete(store, value);
  }
}
