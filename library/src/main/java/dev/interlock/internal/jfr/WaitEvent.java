package dev.interlock.internal.jfr;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** One wait, as an event of the {@link WaitEventType}. */
final class WaitEvent implements Stopwatch {
  private static final Object FACTORY = WaitEventType.register();
  private static final MethodHandle NEW_EVENT = Jfr.method("EventFactory", "newEvent");
  private static final MethodHandle IS_ENABLED = Jfr.method("Event", "isEnabled");
  private static final MethodHandle BEGIN = Jfr.method("Event", "begin");
  private static final MethodHandle END = Jfr.method("Event", "end");
  private static final MethodHandle SHOULD_COMMIT = Jfr.method("Event", "shouldCommit");
  private static final MethodHandle SET = Jfr.method("Event", "set", int.class, Object.class);
  private static final MethodHandle COMMIT = Jfr.method("Event", "commit");

  /** Set while the thread is in a wait that is being timed. */
  private static final ThreadLocal<@Nullable Boolean> TIMING = new ThreadLocal<>();

  private final Object event;

  private WaitEvent(Object event) {
    this.event = event;
  }

  /** Does nothing but initialize the class, which registers the event. */
  static void load() {}

  static @Nullable Stopwatch start() {
    try {
      Object event = (Object) NEW_EVENT.invokeExact(FACTORY);
      if (!(boolean) IS_ENABLED.invokeExact(event) || TIMING.get() != null) {
        return null;
      }
      WaitEvent started = new WaitEvent(event);
      BEGIN.invokeExact(event);
      TIMING.set(true);
      return started;
    } catch (Throwable thrown) {
      throw Jfr.failure(thrown);
    }
  }

  @Override
  public boolean stop() {
    TIMING.set(null);
    try {
      END.invokeExact(event);
      return (boolean) SHOULD_COMMIT.invokeExact(event);
    } catch (Throwable thrown) {
      throw Jfr.failure(thrown);
    }
  }

  @Override
  @SuppressWarnings("deprecation") // Its successor, threadId(), is not in JDK 17.
  public void record(String synchronizer, String mode, @Nullable Thread owner, String outcome) {
    String ownerName = owner == null ? null : owner.getName();
    long ownerId = owner == null ? 0 : owner.getId();
    @Nullable Object[] values = {synchronizer, mode, ownerName, ownerId, outcome};
    try {
      for (int field = 0; field < values.length; field++) {
        SET.invokeExact(event, field, values[field]);
      }
      COMMIT.invokeExact(event);
    } catch (Throwable thrown) {
      throw Jfr.failure(thrown);
    }
  }
}
