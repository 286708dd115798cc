package dev.interlock.modelcheck.weak;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * Orders the calls to the JDK's atomics, futures and concurrent collections, whose code is not
 * rewritten. A call that changes an object happens-before later calls to it. In a map, that holds
 * for each key by itself.
 */
final class Contracts {
  private static final Set<String> OBSERVERS =
      Set.of(
          "get",
          "getOrDefault",
          "containsKey",
          "getNow",
          "join",
          "isDone",
          "isCancelled",
          "isCompletedExceptionally",
          "peek",
          "isEmpty",
          "size");

  private final IdentityHashMap<Object, Map<@Nullable Object, Clock>> clocks =
      new IdentityHashMap<>(4);

  /** Who is changing each map. The JDK holds a real lock while it runs a caller's function. */
  private final IdentityHashMap<Object, Actor> changing = new IdentityHashMap<>(4);

  void enter(Actor actor, Object receiver, @Nullable Object key, Site site) {
    if (isConcurrent(receiver)) {
      actor.execution.maySwitch(actor);
      if (receiver instanceof ConcurrentMap && !OBSERVERS.contains(site.operand)) {
        actor.execution.block(
            actor, () -> changing.getOrDefault(receiver, actor) == actor, Actor.NEVER);
        changing.put(receiver, actor);
      }
      order(actor, receiver, key, site);
    }
  }

  /** Orders the call again, for what the functions that it ran have done and let happen. */
  void leave(Actor actor, Object receiver, @Nullable Object key, Site site) {
    if (isConcurrent(receiver)) {
      actor.execution.step();
      order(actor, receiver, key, site);
      if (!OBSERVERS.contains(site.operand)) {
        changing.remove(receiver);
      }
    }
  }

  private void order(Actor actor, Object receiver, @Nullable Object argument, Site site) {
    Object key = receiver instanceof Map ? argument : null;
    Map<@Nullable Object, Clock> byKey = clocks.computeIfAbsent(receiver, any -> new HashMap<>());
    actor.muted++; // A key's equals may be rewritten code.
    try {
      if (!site.operand.equals("set")) {
        actor.view.acquire(byKey.getOrDefault(key, Clock.ZERO));
      }
      if (!OBSERVERS.contains(site.operand)) {
        byKey.merge(key, actor.execution.memory.release(actor.view), Clock::join);
      }
    } finally {
      actor.muted--;
    }
  }

  private static boolean isConcurrent(@Nullable Object receiver) {
    Class<?> type = receiver == null ? Object.class : receiver.getClass();
    while (type.getClassLoader() != null) {
      type = type.getSuperclass();
    }
    return type.getPackageName().startsWith("java.util.concurrent");
  }
}
