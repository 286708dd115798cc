package dev.interlock.internal.jfr;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Threshold;
import org.jspecify.annotations.Nullable;

/** One wait. Users' tools know the event and its fields by name, so the names must stay. */
@Name("dev.interlock.Wait")
@Label("Interlock Wait")
@Category("Interlock")
@Description("A thread waited in a synchronizer")
@Threshold("20 ms")
final class WaitEvent extends Event implements Stopwatch {
  /** Set while the thread is in a wait that is being timed. */
  private static final ThreadLocal<@Nullable Boolean> TIMING = new ThreadLocal<>();

  @Label("Synchronizer")
  @Description("Its class, and its name if it has one")
  @Nullable String synchronizer;

  @Label("Mode")
  @Description("What the thread waited for")
  @Nullable String mode;

  // Not a Thread, which the recorder loses if it ends before the event is written.
  @Label("Owner")
  @Description("The name of the thread that held the lock exclusively when the wait began")
  @Nullable String owner;

  @Label("Owner Id")
  @Description("The Java thread id of the owner, or 0 if there was none")
  long ownerId;

  @Label("Outcome")
  @Description("How the wait ended: granted, timed out, interrupted or failed")
  @Nullable String outcome;

  /** Does nothing but initialize the class, which registers it. */
  static void load() {}

  static @Nullable Stopwatch start() {
    WaitEvent event = new WaitEvent();
    if (!event.isEnabled() || TIMING.get() != null) {
      return null;
    }
    event.begin();
    TIMING.set(true);
    return event;
  }

  @Override
  public boolean stop() {
    TIMING.set(null);
    end();
    return shouldCommit();
  }

  @Override
  @SuppressWarnings("deprecation") // Its successor, threadId(), is not in JDK 17.
  public void record(String synchronizer, String mode, @Nullable Thread owner, String outcome) {
    this.synchronizer = synchronizer;
    this.mode = mode;
    this.owner = owner == null ? null : owner.getName();
    this.ownerId = owner == null ? 0 : owner.getId();
    this.outcome = outcome;
    commit();
  }
}
