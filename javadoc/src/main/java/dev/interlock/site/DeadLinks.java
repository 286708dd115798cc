package dev.interlock.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** Finds links to a file or an anchor that a site does not have. It follows none to other hosts. */
final class DeadLinks {
  private DeadLinks() {}

  /** Returns a line for each dead link. */
  static Set<String> in(Path site) throws IOException {
    // By name, because a file system may ignore case where a web server does not.
    Map<String, Set<String>> anchors = new HashMap<>();
    Map<Path, Set<String>> links = new HashMap<>();
    for (Path file : Sources.below(site, "")) {
      Set<String> ids = new HashSet<>(Set.of(""));
      anchors.put(file.toString(), ids);
      if (file.toString().endsWith(".html")) {
        Document page = Jsoup.parse(file);
        ids.addAll(page.select("[id]").eachAttr("id"));
        Set<String> addresses = new HashSet<>(page.select("[href]").eachAttr("href"));
        addresses.addAll(page.select("[src]").eachAttr("src"));
        addresses.removeIf(DeadLinks::isExternal);
        links.put(file, addresses);
      }
    }
    Set<String> dead = new TreeSet<>();
    links.forEach(
        (page, addresses) -> {
          for (String address : addresses) {
            String[] parts = address.split("#", 2);
            Path file = parts[0].isEmpty() ? page : page.resolveSibling(decode(parts[0]));
            Set<String> ids = anchors.get(file.normalize().toString());
            if (ids == null || (parts.length > 1 && !ids.contains(decode(parts[1])))) {
              dead.add(
                  "%s links to %s: no such %s"
                      .formatted(
                          Layout.slashed(site.relativize(page)),
                          address,
                          ids == null ? "page" : "anchor"));
            }
          }
        });
    return dead;
  }

  static boolean isExternal(String address) {
    return address.matches("(https?|mailto):.*");
  }

  private static String decode(String part) {
    return URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
  }
}
