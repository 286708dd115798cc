package dev.interlock.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shows files with numbered lines. In Java, the name of one of our classes links to its source. */
final class SourcePages {
  private static final Pattern IMPORT = Pattern.compile("(?m)^import (dev\\.[\\w.]+);");
  private static final Pattern JAVADOC_LINK = Pattern.compile("(?<=\\{@link )\\w+");
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<comment>//.*|/\\*(?s:.*?)\\*/)"
              + "|(?<literal>\"\"\"(?s:.*?)\"\"\"|\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)++')"
              + "|(?<type>\\b[A-Z]\\w*)");

  private final Layout layout;
  private final Template template;
  private final Manual manual;

  SourcePages(Layout layout, Template template, Manual manual) {
    this.layout = layout;
    this.template = template;
    this.manual = manual;
  }

  /** Writes a page for each file under the source roots, and each that the manual links to. */
  void write() throws IOException {
    List<Path> sources = Sources.below(layout.sourceRoots());
    Set<Path> files = new TreeSet<>(sources);
    files.addAll(manual.linkedFiles());
    for (Path file : files) {
      String page = layout.pageOf(file);
      String name = String.valueOf(file.getFileName());
      String text = Files.readString(file).replace("\r\n", "\n");
      String code =
          name.endsWith(".java") ? java(text, page, visible(file, text, sources)) : escape(text);
      String api =
          layout.apiPageOf(file).map(to -> " · " + Template.link(page, to, "API")).orElse("");
      template.write(
          page,
          name,
          "<h1>%s</h1>\n<p class=\"mentions\">%s%s</p>%s\n<pre class=\"source\">%s</pre>"
              .formatted(
                  name,
                  Layout.slashed(layout.root().relativize(file)),
                  api,
                  manual.mentionsOf(file, page),
                  numbered(code)));
    }
  }

  /** Returns the pages of the classes that a file imports or shares a package with, by name. */
  private Map<String, String> visible(Path file, String text, List<Path> sources) {
    List<String> imports =
        IMPORT.matcher(text).results().map(m -> m.group(1).replace('.', '/') + ".java").toList();
    Map<String, String> pages = new HashMap<>();
    for (Path other : sources) {
      if (imports.stream().anyMatch(other::endsWith)) {
        pages.put(Sources.typeOf(other), layout.pageOf(other));
      } else if (other.resolveSibling("").equals(file.resolveSibling("")) && !other.equals(file)) {
        pages.putIfAbsent(Sources.typeOf(other), layout.pageOf(other));
      }
    }
    return pages;
  }

  private static String java(String text, String page, Map<String, String> classes) {
    UnaryOperator<String> link =
        name -> classes.containsKey(name) ? Template.link(page, classes.get(name), name) : name;
    StringBuilder html = new StringBuilder();
    int end = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); end = token.end()) {
      html.append(escape(text.substring(end, token.start())));
      String found = escape(token.group());
      if (token.group("type") != null) {
        html.append(link.apply(found));
      } else if (token.group("comment") != null) {
        html.append(
            styled("<i>", JAVADOC_LINK.matcher(found).replaceAll(m -> link.apply(m.group()))));
      } else {
        html.append(styled("<i class=\"literal\">", found));
      }
    }
    return html.append(escape(text.substring(end))).toString();
  }

  /** Styles each line by itself, since each is an element of its own. */
  private static String styled(String open, String html) {
    return open + html.replace("\n", "</i>\n" + open) + "</i>";
  }

  private static String numbered(String code) {
    StringBuilder html = new StringBuilder();
    int number = 0;
    for (String line : code.lines().toList()) {
      html.append("<span id=\"line-").append(++number).append("\">" + line + "</span>\n");
    }
    return html.toString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
