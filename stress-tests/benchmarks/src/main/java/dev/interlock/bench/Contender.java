package dev.interlock.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One side of a comparison.
 *
 * @param name as it was declared
 * @param benchmark JMH's full name for it
 * @param params the values of its {@code @Param} fields
 */
record Contender(String name, String benchmark, Map<String, String> params) {

  /** Parses a contender in the form that {@link Compare} describes. */
  static Contender parse(String name, String owner, List<String> sharedParams) {
    List<String> parts = List.of(name.split(":", -1));
    List<String> settings = new ArrayList<>(sharedParams);
    settings.addAll(parts.subList(1, parts.size()));
    Map<String, String> params = new HashMap<>();
    for (String setting : settings) {
      String[] pair = setting.split("=", 2);
      if (pair.length != 2) {
        throw new IllegalArgumentException(owner + ": expected name=value, not " + setting);
      }
      params.put(pair[0], pair[1]);
    }
    return new Contender(name, owner + "." + parts.get(0), Map.copyOf(params));
  }
}
