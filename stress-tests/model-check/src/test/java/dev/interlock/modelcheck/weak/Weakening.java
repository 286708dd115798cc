package dev.interlock.modelcheck.weak;

import dev.interlock.modelcheck.weak.Site.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One ordering of the library, one step weaker: a {@code VarHandle} call, a fence, or all direct
 * accesses to a volatile field.
 *
 * @param name such as {@code Mutex.seizeFor compareAndSet to release} or {@code Mutex.taken}
 */
record Weakening(String name, List<Site> sites, Mode mode) {
  /** Finds them all in the library's bytecode. */
  static List<Weakening> all() {
    RewritingLoader.library();
    List<Weakening> all = new ArrayList<>();
    Map<String, List<Site>> volatileFields = new TreeMap<>();
    Map<String, Integer> namesakes = new HashMap<>();
    for (Site site : Site.all()) {
      if (!site.inLibrary || site.declared == Mode.PLAIN) {
        continue;
      }
      if (site.field != null) {
        volatileFields.computeIfAbsent(site.operand, field -> new ArrayList<>()).add(site);
        continue;
      }
      String call = site.method + " " + site.operand;
      int ordinal = namesakes.merge(call, 1, Integer::sum);
      for (Mode mode : oneStepBelow(site)) {
        String to = site.kind == Kind.FENCE && mode == Mode.PLAIN ? "none" : mode.toString();
        String name = call + (ordinal > 1 ? "#" + ordinal : "") + " to " + to;
        all.add(new Weakening(name, List.of(site), mode));
      }
    }
    volatileFields.forEach(
        (field, sites) -> all.add(new Weakening(field, sites, Mode.ACQUIRE_RELEASE)));
    all.sort(Comparator.comparing(Weakening::name));
    return all;
  }

  private static List<Mode> oneStepBelow(Site site) {
    boolean fence = site.kind == Kind.FENCE;
    return switch (site.declared) {
      case VOLATILE ->
          switch (site.kind) {
            case LOAD -> List.of(Mode.ACQUIRE);
            case STORE -> List.of(Mode.RELEASE);
            default -> fence ? List.of(Mode.ACQUIRE_RELEASE) : List.of(Mode.ACQUIRE, Mode.RELEASE);
          };
      case ACQUIRE -> List.of(fence ? Mode.LOAD_LOAD : Mode.OPAQUE);
      case RELEASE -> List.of(fence ? Mode.STORE_STORE : Mode.OPAQUE);
      default -> List.of(Mode.PLAIN);
    };
  }

  void apply() {
    sites.forEach(site -> site.mode = mode);
  }

  void undo() {
    sites.forEach(site -> site.mode = site.declared);
  }

  /** Returns how many of its sites have run beside another thread. */
  int sitesReached() {
    int reached = 0;
    for (Site site : sites) {
      reached += site.reached ? 1 : 0;
    }
    return reached;
  }

  void forgetReach() {
    sites.forEach(site -> site.reached = false);
  }
}
