package dev.interlock.site;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Where each file of a checkout appears in the site. A page is named by its path from the site's
 * root, with slashes.
 *
 * @param root the checkout, as an absolute path
 * @param out the site, as an absolute path
 */
record Layout(Path root, Path out) {
  static final String CONTENTS = "README.html";
  static final String GUARANTEES = "guarantees.html";

  Path guide() {
    return root.resolve("javadoc/guide");
  }

  /** Returns the source directories of the published modules, by name. */
  Map<String, Path> modules() {
    Map<String, Path> modules = new TreeMap<>();
    modules.put("dev.interlock", root.resolve("library/src/main/java"));
    modules.put("dev.interlock.testkit", root.resolve("stress-tests/testkit/src/main/java"));
    return modules;
  }

  /** Returns the directories whose Java files all have a page, whether linked to or not. */
  List<Path> sourceRoots() {
    List<Path> roots = new ArrayList<>(modules().values());
    roots.add(root.resolve("javadoc/src/main/java"));
    return roots;
  }

  /** Returns the page that shows a file or a directory. */
  String pageOf(Path file) {
    if (file.startsWith(guide()) && !Files.isDirectory(file)) {
      return slashed(guide().relativize(file)).replaceFirst("\\.md$", ".html");
    }
    for (Map.Entry<String, Path> module : modules().entrySet()) {
      if (file.equals(module.getValue().resolve("module-info.java"))) {
        return "source/" + module.getKey() + "/module-info.html";
      }
    }
    for (Path sources : sourceRoots()) {
      if (file.startsWith(sources) && file.toString().endsWith(".java")) {
        return "source/" + slashed(sources.relativize(file)).replaceFirst("\\.java$", ".html");
      }
    }
    // Archivers and web servers leave out names that begin with a dot.
    return ("files/" + slashed(root.relativize(file))).replace("/.", "/dot-") + ".html";
  }

  /** Returns the page that javadoc has made from a source file, if it has made one. */
  Optional<String> apiPageOf(Path file) {
    return modules().entrySet().stream()
        .filter(module -> file.startsWith(module.getValue()))
        .map(module -> module.getKey() + "/" + slashed(module.getValue().relativize(file)))
        .map(page -> page.replace("-info.java", "-summary.java").replace(".java", ".html"))
        .filter(page -> Files.isRegularFile(out.resolve(page)))
        .findFirst();
  }

  /** Returns the relative address by which one page links to another. */
  static String href(String from, String to) {
    return slashed(Path.of("site", from).resolveSibling("").relativize(Path.of("site", to)));
  }

  static String slashed(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }
}
