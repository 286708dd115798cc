package dev.interlock.modelcheck.weak;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The memory model: which stores a load may see, what it then acquires, and which accesses race.
 *
 * <p>Volatile accesses and full fences are ordered as they ran. A thread is <em>bound</em> to a
 * store that happens-before its next access, or that a load which happens-before it saw. A volatile
 * load is also bound to what earlier volatile accesses made or saw, and to what precedes an earlier
 * full fence. A load may see any store from the newest that it is bound to on, and a weak store may
 * take any place in the location's order after that one.
 */
final class Memory {
  /** After this many stale loads in a row a thread sees the newest store, so that spins end. */
  private static final int MOST_STALE_LOADS = 8;

  private static final double[] STALENESS = {0.2, 0.5, 0.5, 0.8, 0.95};

  private record Address(@Nullable Object owner, int slot) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Address that && owner == that.owner && slot == that.slot;
    }

    @Override
    public int hashCode() {
      return 31 * System.identityHashCode(owner) + slot;
    }
  }

  final List<Access> history = new ArrayList<>();
  private final Map<Address, Location> locations = new HashMap<>(256);
  private final IdentityHashMap<Object, Clock> constructed = new IdentityHashMap<>();
  private final SplittableRandom random;
  private final double staleness;
  private final BiConsumer<Access, Access> onRace;
  private Clock fullFences = Clock.ZERO;
  private int step = 1;

  Memory(SplittableRandom random, BiConsumer<Access, Access> onRace) {
    this.random = random;
    this.staleness = STALENESS[random.nextInt(STALENESS.length)];
    this.onRace = onRace;
  }

  /** Returns a field of an object, or without a variable an element of an array. */
  Location locate(@Nullable Object owner, @Nullable Variable variable, int index) {
    Address address = new Address(owner, variable == null ? index : variable.number());
    Location location = locations.get(address);
    if (location == null) {
      location = new Location(owner, variable, index);
      locations.put(address, location);
    }
    return location;
  }

  /** Chooses the store that a load will see. */
  Access choose(View view, Location location, Mode mode) {
    List<Access> stores = location.stores;
    Clock clock = clockForLoad(view, location);
    if (mode == Mode.VOLATILE) {
      clock = clock.join(fullFences);
    }
    int newest = stores.size() - 1;
    int oldest = newestBound(view, clock, mode, stores);
    if (oldest < newest
        && location.staleLoads[view.thread] < MOST_STALE_LOADS
        && random.nextDouble() < staleness) {
      location.staleLoads[view.thread]++;
      return stores.get(random.nextInt(oldest, newest));
    }
    location.staleLoads[view.thread] = 0;
    return stores.get(newest);
  }

  private static int newestBound(View view, Clock clock, Mode mode, List<Access> stores) {
    int index = stores.size() - 1;
    while (index > 0 && !isBound(view, clock, mode, stores.get(index))) {
      index--;
    }
    return index;
  }

  private static boolean isBound(View view, Clock clock, Mode mode, Access store) {
    if (store.thread == view.thread
        || store.isCoveredBy(clock)
        || clock.covers(Clock.VOLATILES, store.firstVolatile)
        || (mode == Mode.VOLATILE && store.firstVolatile != 0)) {
      return true;
    }
    int ownLoad = store.firstSeen[view.thread];
    if (ownLoad != 0 && (mode != Mode.PLAIN || ownLoad <= view.loadsOrdered)) {
      return true; // Only two plain loads may see a location's stores out of order.
    }
    for (int thread = 0; thread < Clock.MOST_THREADS; thread++) {
      if (clock.covers(Clock.loadsOf(thread), store.firstSeen[thread])) {
        return true;
      }
    }
    return false;
  }

  /** Records that a load saw a store. */
  void load(View view, Site site, Mode mode, Access store) {
    Location location = store.location;
    Access load = new Access(view.thread, ++step, site, mode, location, /* isStore= */ false);
    load.seen = store;
    load.value = store.value;
    load.missed = store == location.newest() ? null : location.newest();
    if (store.firstSeen[view.thread] == 0) {
      store.firstSeen[view.thread] = step;
    }
    if (mode == Mode.VOLATILE) {
      view.acquire(location.volatileStores);
      store.firstVolatile = store.firstVolatile == 0 ? step : store.firstVolatile;
    }
    if (mode.acquires()) {
      view.acquire(store.released);
      view.loadsOrdered = step;
    } else {
      view.unacquired = view.unacquired.join(store.released);
    }
    follow(view, location.owner, store.value, Clock.ZERO);
    record(load, clockForLoad(view, location));
  }

  /**
   * Records a store, whose value the caller fills in.
   *
   * @param update whether it is atomic with a load of the newest store, whose release it passes on
   */
  Access store(View view, Site site, Mode mode, Location location, boolean update) {
    Access store = new Access(view.thread, ++step, site, mode, location, /* isStore= */ true);
    store.released = mode.releases() ? view.release(step) : view.fenced;
    if (update) {
      store.released = store.released.join(location.newest().released);
    }
    if (mode == Mode.VOLATILE) {
      store.firstVolatile = step;
      location.volatileStores = location.volatileStores.join(store.released);
    }
    record(store, view.forStores);
    store.isUpdate = update;
    int last = location.stores.size();
    location.stores.add(update || mode == Mode.VOLATILE ? last : placeFor(view, location), store);
    return store;
  }

  /** Chooses where a weak store goes: stores that ran earlier may take effect after it. */
  private int placeFor(View view, Location location) {
    List<Access> stores = location.stores;
    int first = 1 + newestBound(view, view.forStores, Mode.OPAQUE, stores);
    if (first == stores.size() || random.nextBoolean()) {
      return stores.size();
    }
    int place = random.nextInt(first, stores.size());
    return stores.get(place).isUpdate ? stores.size() : place;
  }

  void fence(View view, Mode mode) {
    step++;
    if (mode.acquires()) {
      view.acquire(view.unacquired);
    }
    if (mode.acquires() || mode == Mode.LOAD_LOAD) {
      view.forLoads = view.forLoads.join(view.unacquired);
      view.loadsOrdered = step;
    }
    if (mode == Mode.VOLATILE) {
      view.acquire(fullFences.with(Clock.VOLATILES, step));
      fullFences = view.release(step);
    }
    if (mode.releases()) {
      view.fenced = view.release(step);
    } else if (mode == Mode.STORE_STORE) {
      view.fenced = view.fenced.with(Clock.storesOf(view.thread), step);
    }
  }

  /** Returns all that a thread has done so far, for an edge that no location carries. */
  Clock release(View view) {
    return view.release(step);
  }

  /** Records the end of a constructor that has set final fields. */
  void freeze(View view, Object object) {
    constructed.put(object, release(view));
  }

  /** Lets the loads from a final field's object, and from what it leads to, see the constructor. */
  void loadFinal(View view, Object owner, @Nullable Object value) {
    Clock frozen = constructed.getOrDefault(owner, Clock.ZERO);
    follow(view, owner, value, view.forLoads.join(frozen) == view.forLoads ? Clock.ZERO : frozen);
  }

  private static void follow(View view, @Nullable Object owner, @Nullable Object to, Clock frozen) {
    if (frozen == Clock.ZERO && view.throughFinals.isEmpty()) {
      return;
    }
    Clock clock = frozen.join(view.throughFinals.getOrDefault(owner, Clock.ZERO));
    if (to != null && clock != Clock.ZERO) {
      view.throughFinals.merge(to, clock, Clock::join);
    }
  }

  private static Clock clockForLoad(View view, Location location) {
    return view.throughFinals.isEmpty()
        ? view.forLoads
        : view.forLoads.join(view.throughFinals.getOrDefault(location.owner, Clock.ZERO));
  }

  /** Looks for a race: two unordered accesses, of which one is a store and one is plain. */
  private void record(Access access, Clock clock) {
    history.add(access);
    List<Access> latest = access.location.latest;
    boolean replaced = false;
    for (int i = 0; i < latest.size(); i++) {
      Access earlier = latest.get(i);
      if (earlier.thread == access.thread) {
        if (earlier.site == access.site && earlier.isStore == access.isStore) {
          latest.set(i, access);
          replaced = true;
        }
      } else if ((earlier.isStore || access.isStore)
          && (earlier.mode == Mode.PLAIN || access.mode == Mode.PLAIN)
          && !earlier.isCoveredBy(clock)) {
        onRace.accept(earlier, access);
      }
    }
    if (!replaced) {
      latest.add(access);
    }
  }

  /**
   * Gives static fields their first values back, so that no execution depends on an earlier one.
   */
  void restoreStatics() {
    for (Location location : locations.values()) {
      if (location.owner == null) {
        location.set(location.stores.get(0).value);
      }
    }
  }
}
