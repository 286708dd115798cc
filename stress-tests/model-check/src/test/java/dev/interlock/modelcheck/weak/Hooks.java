package dev.interlock.modelcheck.weak;

import dev.interlock.modelcheck.weak.Site.Kind;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code calls. Outside an execution they do nothing.
 *
 * <p>The original instruction always runs. For a stale load, the hook before it puts the old value
 * into the real field, and {@link #after} puts the newest back. For a store, {@code after} reads
 * the value from there.
 */
public final class Hooks {
  static final Map<VarHandle, Variable> HANDLES = new ConcurrentHashMap<>();

  private Hooks() {}

  public static void beforeField(@Nullable Object owner, int number) {
    Actor actor = Actor.current();
    if (actor == null) {
      return;
    }
    Site site = Site.numbered(number);
    if (site.variable == null) {
      Class<?> type = RewritingLoader.twinOf(site.field.getDeclaringClass());
      site.variable = Variable.of(Variable.find(type, site.field.getName()));
    }
    if (owner != null || Modifier.isStatic(site.field.getModifiers())) {
      // Only a race can show a switch at a plain access, and any but the deliberate ones fails.
      arrive(actor, site, site.declared != Mode.PLAIN || site.variable.racy());
      access(actor, site, actor.execution.memory.locate(owner, site.variable, 0), null);
    }
  }

  public static void beforeElement(@Nullable Object array, int index, int number) {
    Actor actor = Actor.current();
    if (actor != null && isElement(array, index)) {
      Site site = Site.numbered(number);
      arrive(actor, site, site.racesOnElements);
      access(actor, site, actor.execution.memory.locate(array, null, index), null);
    }
  }

  public static void beforeHandle(
      VarHandle handle, @Nullable Object owner, int index, @Nullable Object expected, int number) {
    Actor actor = Actor.current();
    if (actor == null || owner == null) {
      return;
    }
    Variable variable = HANDLES.get(handle);
    if (variable == null && handle.varType() != owner.getClass().getComponentType()) {
      unsupported(number);
    }
    if (variable != null || isElement(owner, index)) {
      Site site = Site.numbered(number);
      arrive(actor, site, /* maySwitch= */ true);
      access(actor, site, actor.execution.memory.locate(owner, variable, index), expected);
    }
  }

  private static boolean isElement(@Nullable Object array, int index) {
    return array != null && index >= 0 && index < Array.getLength(array);
  }

  private static void arrive(Actor actor, Site site, boolean maySwitch) {
    site.reached |= actor.execution.isConcurrent();
    if (maySwitch) {
      actor.execution.maySwitch(actor);
    } else {
      actor.execution.step();
    }
  }

  private static void access(Actor actor, Site site, Location location, @Nullable Object expected) {
    Memory memory = actor.execution.memory;
    if (site.kind == Kind.STORE) {
      actor.storing = memory.store(actor.view, site, site.mode, location, /* update= */ false);
      return;
    }
    Access newest = location.newest();
    Access seen =
        site.kind == Kind.UPDATE ? newest : memory.choose(actor.view, location, site.mode);
    if (site.kind == Kind.COMPARE && location.same(seen.value, expected)) {
      seen = newest; // It may fail on a stale value, but succeeds only on the newest.
    }
    memory.load(actor.view, site, site.mode, seen);
    if (site.kind == Kind.UPDATE
        || (site.kind == Kind.COMPARE && location.same(seen.value, expected))) {
      actor.storing = memory.store(actor.view, site, site.mode, location, /* update= */ true);
    } else if (seen != newest) {
      location.set(seen.value);
      actor.stale = location;
    }
  }

  public static void after() {
    Actor actor = Actor.current();
    if (actor != null && actor.storing != null) {
      actor.storing.location.complete(actor.storing, actor.storing.location.get());
      actor.storing = null;
    } else if (actor != null && actor.stale != null) {
      actor.stale.set(actor.stale.newest().value);
      actor.stale = null;
    }
  }

  public static void fence(int number) {
    Actor actor = Actor.current();
    if (actor != null) {
      Site site = Site.numbered(number);
      arrive(actor, site, /* maySwitch= */ true);
      actor.execution.memory.fence(actor.view, site.mode);
    }
  }

  public static void constructed(Object object) {
    Actor actor = Actor.current();
    if (actor != null && actor.execution.isConcurrent()) {
      actor.execution.step();
      actor.execution.memory.freeze(actor.view, object);
    }
  }

  public static void loadedFinal(Object owner, @Nullable Object value) {
    Actor actor = Actor.current();
    if (actor != null && actor.execution.isConcurrent()) {
      actor.execution.step();
      actor.execution.memory.loadFinal(actor.view, owner, value);
    }
  }

  /** Tells the {@linkplain StandIns stand-in} that follows where it is called from. */
  public static void beforeStandIn(int number) {
    Actor actor = Actor.current();
    if (actor != null) {
      actor.site = Site.numbered(number);
    }
  }

  public static void beforeCall(Object receiver, @Nullable Object key, int number) {
    Actor actor = Actor.current();
    if (actor != null) {
      actor.execution.contracts.enter(actor, receiver, key, Site.numbered(number));
    }
  }

  public static void afterCall(Object receiver, @Nullable Object key, int number) {
    Actor actor = Actor.current();
    if (actor != null) {
      actor.execution.contracts.leave(actor, receiver, key, Site.numbered(number));
    }
  }

  /** Adds 1 at the start of a class initializer, and -1 at its end. */
  public static void mute(int change) {
    if (Thread.currentThread() instanceof Actor actor) {
      actor.muted += change;
    }
  }

  /** Fails, since to go on would check something other than what the code does. */
  public static void unsupported(int number) {
    Actor actor = Actor.current();
    if (actor != null) {
      Site site = Site.numbered(number);
      throw actor.execution.fail("The checker does not model " + site.operand + " at " + site);
    }
  }
}
