package dev.interlock.bench;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A {@link Compare} declaration with its contenders resolved. */
record Comparison(String family, Compare declared, Contender ours, List<Contender> peers) {

  static Comparison of(Class<?> owner, Compare declared) {
    String packageName = owner.getPackageName();
    return new Comparison(
        packageName.substring(packageName.lastIndexOf('.') + 1),
        declared,
        parse(owner, declared, declared.ours()).get(0),
        parse(owner, declared, declared.peers()));
  }

  private static List<Contender> parse(Class<?> owner, Compare declared, String... names) {
    return Stream.of(names)
        .map(name -> Contender.parse(name, owner.getCanonicalName(), List.of(declared.params())))
        .toList();
  }

  String label() {
    return declared.label();
  }

  Metric metric() {
    return declared.metric();
  }

  List<Contender> contenders() {
    return Stream.concat(Stream.of(ours), peers.stream()).toList();
  }

  /** Names a contender by what sets it apart: its method, its own parameters, or both. */
  String nameOf(Contender contender) {
    boolean oneMethod = contenders().stream().map(Contender::benchmark).distinct().count() == 1;
    String name = oneMethod ? contender.name().replaceFirst("^[^:]*:", "") : contender.name();
    return name.replace("kind=", "").replace(':', ' ');
  }

  /** A family's name selects that family alone; any other word, the labels that contain it. */
  boolean matches(String word, List<String> families) {
    return families.contains(word)
        ? family.equals(word)
        : label().toLowerCase(Locale.ROOT).contains(word.toLowerCase(Locale.ROOT));
  }
}
