package dev.interlock.site;

import java.util.List;
import org.jsoup.nodes.Element;

/** Marks up what may not fit on a screen, for the rules in {@code manual.css}. */
final class Screens {
  private static final int MOST_SECTIONS_UNLISTED = 6;
  private static final int MOST_COLUMNS_ON_A_PHONE = 2;

  private Screens() {}

  /** Tables of figures keep their columns on any screen, since they are there to be compared. */
  static void fit(Element body, boolean figures) {
    listSections(body);
    for (Element chart : body.select("img:not(a img)")) {
      Element fullSize = new Element("a").attr("href", chart.attr("src"));
      chart.before(fullSize);
      fullSize.appendChild(chart);
    }
    for (Element table : body.select("table")) {
      table.wrap("<div class=\"wide\"></div>");
      if (figures) {
        table.addClass("figures");
      } else if (table.select("th").size() > MOST_COLUMNS_ON_A_PHONE) {
        labelCells(table);
      }
    }
  }

  /** Puts links to the sections of a long page before the first of them. */
  private static void listSections(Element body) {
    List<Element> headings = body.select("h2[id]");
    if (headings.size() > MOST_SECTIONS_UNLISTED) {
      Element list = new Element("ul").addClass("sections");
      for (Element heading : headings) {
        list.appendElement("li")
            .appendElement("a")
            .attr("href", "#" + heading.id())
            .text(heading.text());
      }
      headings.get(0).before(list);
    }
  }

  /** Gives each cell its column's heading, so that a row can be shown as a list. */
  private static void labelCells(Element table) {
    List<Element> headings = table.addClass("labelled").select("th");
    for (Element cell : table.select("td")) {
      cell.attr("data-label", headings.get(cell.elementSiblingIndex()).text());
    }
  }
}
