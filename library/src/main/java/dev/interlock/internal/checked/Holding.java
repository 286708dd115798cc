package dev.interlock.internal.checked;

import org.jspecify.annotations.Nullable;

/**
 * A thread's hold of a lock, and where it took it. Reentrant holds share the first one's. It is
 * made before the lock is taken, so that booking it afterwards needs no memory.
 */
public final class Holding {
  final Holder holder;
  final Resource resource;
  final Access access;
  private final Throwable site = new Throwable();
  private @Nullable String siteText;

  /** How many read holds it stands for, or 1. Only its thread touches this. */
  int holds;

  // The links of the holder's list. Other threads follow only the first.
  volatile @Nullable Holding older;
  @Nullable Holding newer;

  /** Whether it is in its resource's list: it has begun, and is neither over nor suspended. */
  volatile boolean inForce;

  // The links of that list, under the resource's monitor.
  @Nullable Holding previous;
  @Nullable Holding next;

  Holding(Holder holder, Resource resource, Access access) {
    this.holder = holder;
    this.resource = resource;
    this.access = access;
  }

  /** Books the hold. Its thread calls this once it has the lock. */
  public void begin() {
    if (holds++ == 0) {
      holder.add(this);
      resource.link(this);
    }
  }

  void end() {
    resource.unlink(this);
    holder.remove(this);
  }

  /** Prints where it was taken. The text is interned, because many holds come from few places. */
  String site() {
    String text = siteText; // A race only prints it twice.
    if (text == null) {
      text = Text.stack(site.getStackTrace()).intern();
      siteText = text;
    }
    return text;
  }

  String describe() {
    return access.prefix + resource.label();
  }
}
