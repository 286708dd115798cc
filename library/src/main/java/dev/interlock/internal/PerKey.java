package dev.interlock.internal;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A synchronizer for each key that is in use, kept by reference counting.
 *
 * <p>A caller {@linkplain #use uses} a key before it waits, and {@linkplain Slot#release releases}
 * it when it has given up or let go. The first use creates the key's {@link Slot}, and the last
 * release closes it for good. A count never rises from zero, so a key has at most one open slot,
 * and its synchronizer is dropped only when nobody holds it or waits for it.
 *
 * <p>The slots are in {@link KeyTable}s, whose rules for keys apply. An open slot has one pin
 * there, however many use it. So a key that is busy costs a compare-and-set for each use and each
 * release, and no queue lock.
 *
 * @param <S> the type of the synchronizers
 */
@SuppressWarnings("serial") // See Synchronizer.
public final class PerKey<S extends Synchronizer> {
  private final Stripe<S>[] stripes;
  private final Factory<S> factory;

  /** Creates the synchronizer of a key, without calling the key. It may be dropped unused. */
  public interface Factory<S> {
    /** Returns a new synchronizer that nobody holds. */
    S create(Object key, int hash);
  }

  /** A key's synchronizer, and the number of its uses. */
  public static final class Slot<S extends Synchronizer> extends KeyTable.Entry {
    private static final VarHandle USES = Handles.field(MethodHandles.lookup(), "uses", long.class);

    private final Stripe<S> stripe;

    /** Null once closed, so that whoever still refers to the slot does not keep it. */
    private @Nullable S synchronizer;

    private volatile long uses = 1;

    private Slot(Object key, int hash, Stripe<S> stripe, @Nullable S synchronizer) {
      super(key, hash);
      this.stripe = stripe;
      this.synchronizer = synchronizer;
    }

    /** Returns the synchronizer, to a caller that has a use. */
    public S get() {
      return requireNonNull(synchronizer);
    }

    /** Returns the synchronizer. A caller without a use may get null, or one that was dropped. */
    public @Nullable S peek() {
      return synchronizer;
    }

    /** Ends one use. It neither allocates nor calls the key. */
    public void release() {
      if (addUnlessClosed(-1) == 1) {
        synchronizer = null;
        if (stripe.latest == this) {
          stripe.latest = null; // If this erases another slot, that one is found in the table.
        }
        stripe.unpin(this);
      }
    }

    private boolean tryUse() {
      return addUnlessClosed(1) > 0;
    }

    /** Changes the count unless it is zero, and returns what it was. */
    @CanIgnoreReturnValue
    private long addUnlessClosed(int change) {
      long seen = uses;
      while (seen > 0 && !USES.compareAndSet(this, seen, seen + change)) {
        seen = uses;
      }
      return seen;
    }

    @Override
    protected boolean isClosed() {
      return uses == 0;
    }
  }

  /** Some of the keys. */
  private static final class Stripe<S extends Synchronizer> extends KeyTable<Slot<S>> {
    /**
     * The slot that was last looked up in the table. It is set only by a thread that has a use, so
     * the release that closes a slot comes later, and clears it.
     */
    volatile @Nullable Slot<S> latest;

    Stripe(String kind) {
      super(kind, Waiting.PARK);
    }

    @Override
    protected void withdraw(Waiter waiter) {} // Threads wait in the keys' synchronizers.
  }

  /** Creates an empty table for the public class of this simple name. */
  @SuppressWarnings({"unchecked", "rawtypes"}) // An array cannot be made of a generic type.
  public PerKey(String kind, Factory<S> factory) {
    this.factory = factory;
    this.stripes = new Stripe[Stripes.COUNT];
    for (int i = 0; i < stripes.length; i++) {
      stripes[i] = new Stripe<>(kind);
    }
    // Links the call, for a release that comes first: see JvmErrors.
    new Slot<>(kind, 0, stripes[0], null).addUnlessClosed(1);
  }

  /** Begins a use of a key, and returns its slot. If the key throws, nothing has changed. */
  public Slot<S> use(Object key) {
    int hash = requireNonNull(key, "key").hashCode();
    Stripe<S> stripe = stripes[Stripes.indexOf(hash)];
    Slot<S> slot = useLatest(stripe, key, hash);
    return slot != null ? slot : findOrAdd(stripe, key, hash);
  }

  /** Begins a use of a key if it has one already, and returns its slot. Otherwise returns null. */
  public @Nullable Slot<S> useIfPresent(Object key) {
    int hash = requireNonNull(key, "key").hashCode();
    Stripe<S> stripe = stripes[Stripes.indexOf(hash)];
    Slot<S> slot = useLatest(stripe, key, hash);
    while (slot == null) {
      Slot<S> found = stripe.pinIfPresent(key, hash);
      if (found == null) {
        return null;
      }
      slot = tradePinForUse(found);
    }
    return slot;
  }

  private @Nullable Slot<S> useLatest(Stripe<S> stripe, Object key, int hash) {
    Slot<S> slot = stripe.latest;
    return slot != null && slot.hash() == hash && slot.standsFor(key) && slot.tryUse()
        ? slot
        : null;
  }

  private Slot<S> findOrAdd(Stripe<S> stripe, Object key, int hash) {
    S synchronizer = factory.create(key, hash);
    synchronizer.labelAs(stripes[0]);
    Slot<S> fresh = new Slot<>(key, hash, stripe, synchronizer);
    Slot<S> slot = null;
    while (slot == null) {
      Slot<S> found = stripe.pin(fresh);
      slot = found == fresh ? fresh : tradePinForUse(found);
    }
    stripe.latest = slot;
    return slot;
  }

  /** Returns null if the slot has closed since it was found. The next search skips it. */
  private @Nullable Slot<S> tradePinForUse(Slot<S> slot) {
    slot.stripe.unpin(slot);
    return slot.tryUse() ? slot : null;
  }

  /**
   * Answers a query about a key's synchronizer, or gives the answer for a key that is idle. It is
   * no use of the key, so the synchronizer may be dropped meanwhile, and then answers as idle.
   */
  public <T> T query(Object key, Function<S, T> query, T ifIdle) {
    int hash = requireNonNull(key, "key").hashCode();
    Slot<S> slot = stripes[Stripes.indexOf(hash)].find(key, hash);
    S synchronizer = slot == null ? null : slot.peek();
    return synchronizer == null ? ifIdle : query.apply(synchronizer);
  }

  /** Sets the name, for the synchronizers of all keys too. */
  public void setName(String name) {
    stripes[0].setName(name);
  }

  /** See {@link Synchronizer#label}. */
  public String label() {
    return stripes[0].label();
  }

  /** Returns the label, and an estimate of how many keys are in use. */
  @Override
  public String toString() {
    return Stripes.describe(label(), stripes);
  }
}
