package dev.interlock.modelcheck.weak;

import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Fails for an entry that names code which is gone. The sweep also finds those that are idle. */
class ListsWeakTest {
  @Test
  void eachRacyReadExists() {
    RewritingLoader.library();
    Set<String> places = new HashSet<>();
    for (Site site : Site.all()) {
      // Without a field it is an array instruction, or a call that may reach an array.
      String location = site.field == null ? "[]" : site.operand;
      places.add(location);
      places.add(RacyReads.place(location, site.method));
    }
    assertEquals(
        List.of(),
        RacyReads.LIBRARY.keySet().stream().filter(place -> !places.contains(place)).toList());
  }

  @Test
  void eachKeptOrderingExists() {
    Set<String> names = Weakening.all().stream().map(Weakening::name).collect(toSet());
    assertEquals(
        List.of(),
        KeptOrderings.REASONS.keySet().stream().filter(name -> !names.contains(name)).toList());
  }
}
