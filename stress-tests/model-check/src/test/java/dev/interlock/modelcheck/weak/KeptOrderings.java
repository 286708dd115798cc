package dev.interlock.modelcheck.weak;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The orderings that no scenario needs in full, and why each stays. That nothing catches a
 * weakening is no proof that it is safe. The names are those that the {@link Sweep} prints.
 */
final class KeptOrderings {
  static final Map<String, String> REASONS = new LinkedHashMap<>();

  static {
    keep(
        "It belongs to checked mode or to an agent's probe, which the checker does not run.",
        "BlockHoundProbe.installed",
        "CheckedMode.handler",
        "Holder.newest",
        "Holder.waiting",
        "Holding.inForce",
        "Holding.older");
  }

  private KeptOrderings() {}

  private static void keep(String reason, String... weakenings) {
    for (String weakening : weakenings) {
      if (REASONS.put(weakening, reason) != null) {
        throw new IllegalStateException(weakening + " is listed twice");
      }
    }
  }
}
