package dev.interlock.modelcheck.weak;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A field of one object or an element of one array, with every store to it, oldest first. */
final class Location {
  /** Null for a static field. */
  final @Nullable Object owner;

  /** Null for an array element. */
  final @Nullable Variable variable;

  private final int index;
  final List<Access> stores = new ArrayList<>(4);

  /** The latest load and store that each thread has made at each site. */
  final List<Access> latest = new ArrayList<>(4);

  /** How many times in a row each thread has missed the newest store. */
  final int[] staleLoads = new int[Clock.MOST_THREADS];

  /** What its volatile stores have released. A volatile load acquires from all of them. */
  Clock volatileStores = Clock.ZERO;

  Location(@Nullable Object owner, @Nullable Variable variable, int index) {
    this.owner = owner;
    this.variable = variable;
    this.index = index;
    Access initial = new Access(0, 0, null, Mode.PLAIN, this, /* isStore= */ true);
    initial.value = get();
    stores.add(initial);
  }

  Access newest() {
    return stores.get(stores.size() - 1);
  }

  /** Reads the real field or element. Between two accesses it holds the newest value. */
  @Nullable Object get() {
    try {
      return variable == null ? Array.get(owner, index) : variable.field().get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError(name(), e);
    }
  }

  void set(@Nullable Object value) {
    try {
      if (variable == null) {
        Array.set(owner, index, value);
      } else {
        variable.field().set(owner, value);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError(name(), e);
    }
  }

  /** Gives a store its value. The real location keeps the newest, which may be another's. */
  void complete(Access store, @Nullable Object value) {
    store.value = value;
    set(newest().value);
  }

  /** Compares two values as a compare-and-set of this location would. */
  boolean same(@Nullable Object one, @Nullable Object other) {
    Class<?> type =
        variable == null ? owner.getClass().getComponentType() : variable.field().getType();
    if (!type.isPrimitive()) {
      return one == other;
    }
    return type == long.class
        ? ((Number) one).longValue() == ((Number) other).longValue()
        : Objects.equals(one, other);
  }

  /** Returns the name that {@link RacyReads} knows it by. */
  String name() {
    return variable == null ? "[]" : variable.name();
  }

  @Override
  public String toString() {
    return variable == null
        ? owner.getClass().getComponentType().getSimpleName() + "[" + index + "]"
        : variable.name();
  }
}
