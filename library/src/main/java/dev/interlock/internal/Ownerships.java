package dev.interlock.internal;

import dev.interlock.internal.Ownership.Attempt;
import dev.interlock.internal.Ownership.Mode;
import dev.interlock.internal.checked.Checks;
import dev.interlock.internal.checked.Holding;
import dev.interlock.internal.checked.KeyResources;
import dev.interlock.internal.checked.Resource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@link Ownership}s. In checked mode they keep its books. Otherwise they are all {@link
 * #UNCHECKED}, and making one allocates nothing.
 */
public final class Ownerships {
  /** Ignores what it is told. */
  public static final Ownership UNCHECKED = new Unchecked();

  private Ownerships() {}

  /** Returns the ownership of a lock that reports call by a synchronizer's label. */
  public static Ownership of(Synchronizer lock) {
    return Checks.ENABLED ? new Checked(List.of(new Labelled(lock))) : UNCHECKED;
  }

  /** Returns the ownership of several locks that are taken in one step, in no order. */
  public static <T> Ownership ofAll(T[] locks, Function<T, Ownership> ownershipOf) {
    if (!Checks.ENABLED) {
      return UNCHECKED;
    }
    List<Resource> resources = new ArrayList<>();
    for (T lock : locks) {
      resources.addAll(resourcesOf(ownershipOf.apply(lock)));
    }
    return new Checked(resources);
  }

  static List<Resource> resourcesOf(Ownership ownership) {
    return ownership instanceof Checked checked ? checked.resources : List.of();
  }

  /** Makes the ownerships of a keyed lock. Equal keys share one place in the order of locks. */
  public static final class OfKeys {
    private final @Nullable KeyResources resources;

    /** Creates a maker for the keyed lock with this label. */
    public OfKeys(Supplier<String> label) {
      resources = Checks.ENABLED ? new KeyResources(label) : null;
    }

    /** Returns an ownership for as long as a key is in use. It does not call the key. */
    public Ownership of(Object key, int hash) {
      return resources == null ? UNCHECKED : new Checked(List.of(resources.create(key, hash)));
    }
  }

  private static final class Unchecked implements Ownership, Attempt {
    @Override
    public Attempt attempt(Mode mode, @Nullable Deadline deadline) {
      return this;
    }

    @Override
    public void succeeded() {}

    @Override
    public void willRegain(Mode mode) {}

    @Override
    public void released(Mode mode) {}
  }

  private record Checked(List<Resource> resources) implements Ownership {
    @Override
    public Attempt attempt(Mode mode, @Nullable Deadline deadline) {
      JvmErrors.reserveStack(); // For booking the holds, which must not fail.
      boolean untimed = deadline != null && !deadline.isTimed();
      Holding[] holdings = new Holding[resources.size()];
      for (int i = 0; i < holdings.length; i++) {
        holdings[i] = resources.get(i).prepare(mode.access, untimed);
      }
      return () -> {
        for (Holding holding : holdings) {
          holding.begin();
        }
      };
    }

    @Override
    public void willRegain(Mode mode) {
      for (int i = 0; i < resources.size(); i++) {
        resources.get(i).prepareToRegain(mode.access);
      }
    }

    @Override
    public void released(Mode mode) {
      for (int i = resources.size() - 1; i >= 0; i--) {
        resources.get(i).release(mode.access); // Newest first, where it is quickest to find.
      }
    }
  }

  private static final class Labelled extends Resource {
    private final Synchronizer lock;

    Labelled(Synchronizer lock) {
      this.lock = lock;
    }

    @Override
    protected String label() {
      return lock.label();
    }
  }
}
