package dev.interlock.site;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.TextNode;

/**
 * Renders the guide. Its Markdown links to files, so that it reads in a checkout too, and here each
 * link goes to the file's page instead.
 */
final class Manual {
  /** A code span such as {@code Rcu}, {@code Rcu<T>} or {@code Rcu.pin()}. */
  private static final Pattern CLASS_NAME = Pattern.compile("(\\w+)(<.*>|\\.\\w+(\\(.*\\))?)?");

  private final Layout layout;
  private final Template template;
  private final Map<String, Path> publicClasses = new HashMap<>();
  private final Map<Path, Map<String, String>> mentions = new HashMap<>();
  private final Queue<Path> toWrite = new ArrayDeque<>();
  private final Set<Path> seen = new HashSet<>();
  private final Set<Path> shownAsText = new TreeSet<>();

  Manual(Layout layout, Template template) throws IOException {
    this.layout = layout;
    this.template = template;
    for (Path file : Sources.below(layout.sourceRoots())) {
      if (layout.apiPageOf(file).isPresent()) {
        publicClasses.putIfAbsent(Sources.typeOf(file), file);
      }
    }
  }

  /** Writes the guide, and the directories and other Markdown that it links to. */
  void write() throws IOException {
    template.pagesInContents().forEach(this::include); // First, to list mentions in this order.
    Sources.below(layout.guide(), "").forEach(this::include);
    for (Path file; (file = toWrite.poll()) != null; ) {
      if (Files.isDirectory(file)) {
        writeDirectory(file);
      } else if (file.toString().endsWith(".md")) {
        writeMarkdown(file);
      } else if (file.startsWith(layout.guide())) {
        Path copy = layout.out().resolve(layout.pageOf(file));
        Files.createDirectories(copy.resolveSibling(""));
        Files.copy(file, copy);
      } else {
        shownAsText.add(file);
      }
    }
  }

  /** Returns the other files that the manual links to, each of which needs a page. */
  Set<Path> linkedFiles() {
    return shownAsText;
  }

  /** Returns a paragraph for {@code page} with the manual's pages that mention a file, if any. */
  String mentionsOf(Path file, String page) {
    Map<String, String> titles = mentions.getOrDefault(file, Map.of());
    return titles.isEmpty()
        ? ""
        : titles.entrySet().stream()
            .map(entry -> Template.link(page, entry.getKey(), entry.getValue()))
            .collect(joining(" · ", "<p class=\"mentions\">In the manual: ", "</p>"));
  }

  /** A file that is missing gets no page, so the link to it is found dead. */
  private void include(Path file) {
    if (file.startsWith(layout.root()) && Files.exists(file) && seen.add(file)) {
      toWrite.add(file);
    }
  }

  private void writeMarkdown(Path file) throws IOException {
    String page = layout.pageOf(file);
    Element body = Markdown.read(file);
    Set<Path> mentioned = new HashSet<>();
    for (Element link : body.select("a[href], img[src]")) {
      redirect(link, file, mentioned);
    }
    // The textbook's classes have the names of the library's, so there a name alone is no link.
    if (!page.startsWith("textbook/")) {
      body.select("code:not(pre code, a code, h1 code, h2 code, h3 code)")
          .forEach(code -> linkToClass(code, page, mentioned));
      for (Element sample : body.select("pre code.language-java")) {
        Stream.of(sample.text().split("\\W+"))
            .filter(publicClasses::containsKey)
            .forEach(name -> mentioned.add(publicClasses.get(name)));
      }
    }
    Screens.fit(body, /* figures= */ page.startsWith("figures/"));
    String title = body.select("h1").text();
    if (file.startsWith(layout.guide()) && !page.startsWith("figures/")) {
      String label = page.matches("textbook/(?!README).*") ? title + " (textbook)" : title;
      for (Path source : mentioned) {
        mentions.computeIfAbsent(source, key -> new LinkedHashMap<>()).put(page, label);
      }
    }
    template.write(page, title, body.html());
  }

  /** A link to a public class goes to its API, unless the link's text is the name of its file. */
  private void redirect(Element link, Path from, Set<Path> mentioned) {
    String attribute = link.hasAttr("href") ? "href" : "src";
    String[] parts = link.attr(attribute).split("#", 2);
    if (parts[0].isEmpty() || DeadLinks.isExternal(parts[0])) {
      return;
    }
    Path file = from.resolveSibling(parts[0]).normalize();
    include(file);
    mentioned.add(file);
    String shown = layout.pageOf(file);
    String target = link.text().endsWith(".java") ? shown : layout.apiPageOf(file).orElse(shown);
    String anchor = parts.length > 1 ? "#" + parts[1] : "";
    link.attr(attribute, Layout.href(layout.pageOf(from), target) + anchor);
  }

  private void linkToClass(Element code, String page, Set<Path> mentioned) {
    Matcher name = CLASS_NAME.matcher(code.text());
    Path file = name.matches() ? publicClasses.get(name.group(1)) : null;
    boolean guavas =
        code.previousSibling() instanceof TextNode before && before.text().endsWith("Guava's ");
    if (file != null && !guavas) {
      mentioned.add(file);
      code.wrap(Template.link(page, layout.apiPageOf(file).orElseThrow(), ""));
    }
  }

  private void writeDirectory(Path directory) throws IOException {
    String page = layout.pageOf(directory);
    String title = Layout.slashed(layout.root().relativize(directory));
    StringBuilder html = new StringBuilder("<h1>" + title + "</h1>\n<ul>\n");
    try (Stream<Path> files = Files.list(directory)) {
      List<Path> sources = files.filter(file -> !file.endsWith("target")).sorted().toList();
      for (Path file : sources) {
        include(file);
        String name = String.valueOf(file.getFileName());
        html.append("<li>").append(Template.link(page, layout.pageOf(file), name)).append('\n');
      }
    }
    template.write(page, title, html + "</ul>");
  }
}
