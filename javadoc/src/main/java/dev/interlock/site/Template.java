package dev.interlock.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Entities;

/** Puts the bar and the list of pages around all that is not javadoc's. */
final class Template {
  static final String API_STYLE = "api.css";
  private static final String MANUAL_STYLE = "manual.css";
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%s (%s)</title>
      %s
      </head>
      <body>
      <header>%s</header>
      <div class="columns">
      <nav aria-label="Manual">%s</nav>
      <main>
      %s
      </main>
      </div>
      </body>
      </html>
      """;

  private final Layout layout;
  private final String siteTitle;

  /** The headings of the guide's README, and the link that begins each row of its tables. */
  private final List<Element> contents;

  Template(Layout layout, String siteTitle) throws IOException {
    this.layout = layout;
    this.siteTitle = siteTitle;
    contents = Markdown.read(layout.guide().resolve("README.md")).select("h2, td:first-child a");
  }

  List<Path> pagesInContents() {
    return contents.stream().filter(entry -> entry.hasAttr("href")).map(this::fileOf).toList();
  }

  void writeStyles() throws IOException {
    for (String name : List.of(API_STYLE, MANUAL_STYLE)) {
      Files.copy(layout.root().resolve("javadoc/style").resolve(name), layout.out().resolve(name));
    }
  }

  /** Writes a page, and throws if javadoc or another file has taken its name. */
  void write(String page, String title, String body) throws IOException {
    String bar =
        link(page, "index.html", siteTitle)
            + link(page, Layout.CONTENTS, "Manual")
            + link(page, "allclasses-index.html", "Classes")
            + link(page, Layout.GUARANTEES, "Guarantees");
    String html =
        PAGE.formatted(
            Entities.escape(title),
            siteTitle,
            styleSheet(page, MANUAL_STYLE),
            bar,
            nav(page),
            body);
    Path file = layout.out().resolve(page);
    Files.createDirectories(file.resolveSibling(""));
    Files.writeString(file, html, StandardOpenOption.CREATE_NEW);
  }

  static String link(String from, String to, String text) {
    return "<a href=\"%s\"%s>%s</a>"
        .formatted(
            Layout.href(from, to),
            from.equals(to) ? " aria-current=\"page\"" : "",
            Entities.escape(text));
  }

  static String styleSheet(String page, String name) {
    return "<link rel=\"stylesheet\" href=\"" + Layout.href(page, name) + "\">";
  }

  private String nav(String page) {
    StringBuilder html = new StringBuilder();
    for (Element entry : contents) {
      html.append('\n')
          .append(
              entry.hasAttr("href")
                  ? link(page, layout.pageOf(fileOf(entry)), entry.text())
                  : "<p>" + entry.html() + "</p>");
    }
    return html.toString();
  }

  private Path fileOf(Element link) {
    return layout.guide().resolve(link.attr("href").replaceFirst("#.*", "")).normalize();
  }
}
