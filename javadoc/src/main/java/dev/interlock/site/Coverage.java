package dev.interlock.site;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * The guarantees and the tests of a checkout.
 *
 * @param synchronizers the public classes of the families, by simple name
 * @param guarantees what their Javadoc promises
 * @param claims what the tests say that they check
 */
record Coverage(Set<String> synchronizers, List<Guarantee> guarantees, List<Claim> claims) {
  private static final Pattern NOT_A_FAMILY = Pattern.compile("internal|diagnostics");

  /** Reads a checkout. */
  static Coverage of(Path root) throws IOException {
    Path library = root.resolve("library/src/main/java/dev/interlock");
    Set<String> synchronizers = new TreeSet<>();
    List<Guarantee> guarantees = new ArrayList<>();
    for (Path file : Sources.below(library)) {
      Path relative = library.relativize(file);
      boolean inFamily =
          relative.getNameCount() > 1
              && !NOT_A_FAMILY.matcher(relative.getName(0).toString()).matches();
      if (inFamily && Files.readString(file).contains("\npublic final class ")) {
        synchronizers.add(Sources.typeOf(file));
      }
      guarantees.addAll(Guarantee.in(file));
    }
    List<Claim> claims = new ArrayList<>();
    for (Claim.Tool tool : Claim.Tool.values()) {
      claims.addAll(TestReader.read(root, tool));
    }
    return new Coverage(synchronizers, guarantees, claims);
  }

  /** Returns the tests of a guarantee. */
  List<Claim> testsOf(Guarantee guarantee) {
    return claims.stream().filter(claim -> claim.covers(guarantee)).toList();
  }

  /** Returns all that should fail the build. */
  Set<String> faults() {
    Set<String> faults = new TreeSet<>();
    if (synchronizers.isEmpty()) {
      faults.add("No synchronizer was found");
    }
    for (String type : synchronizers) {
      if (idsOf(type).isEmpty()) {
        faults.add(type + " states no guarantee");
      }
      if (claims.stream()
          .noneMatch(c -> c.tool() == Claim.Tool.JCSTRESS && c.types().contains(type))) {
        faults.add(type + " has no jcstress test");
      }
    }
    for (Guarantee guarantee : guarantees) {
      if (testsOf(guarantee).isEmpty()) {
        faults.add(guarantee.type() + "#" + guarantee.id() + " has no test");
      }
    }
    claims.forEach(claim -> addUnknownNames(claim, faults));
    return faults;
  }

  private void addUnknownNames(Claim claim, Set<String> faults) {
    for (String type : claim.types()) {
      if (!synchronizers.contains(type)) {
        faults.add(claim.test() + " names " + type + ", which is no synchronizer");
        continue;
      }
      for (String id : claim.ids()) {
        if (!claim.optional() && !idsOf(type).contains(id)) {
          faults.add(claim.test() + " names " + type + "#" + id + ", which does not exist");
        }
      }
    }
    for (String id : claim.ids()) {
      boolean forAnyClass = claim.optional() || claim.types().isEmpty();
      if (forAnyClass && guarantees.stream().noneMatch(g -> g.id().equals(id))) {
        faults.add(claim.test() + " names #" + id + ", which no class guarantees");
      }
    }
  }

  private Set<String> idsOf(String type) {
    return guarantees.stream()
        .filter(g -> g.type().equals(type))
        .map(Guarantee::id)
        .collect(toSet());
  }
}
