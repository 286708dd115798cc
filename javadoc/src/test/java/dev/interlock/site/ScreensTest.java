package dev.interlock.site;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;

class ScreensTest {
  private static final String TABLE = "<table><tr><th><th>A<th>B<tr><td>1<td>2<td>3</table>";

  @Test
  void cellsOfProseCarryTheirHeadingsAndFiguresDoNot() {
    assertEquals(List.of("", "A", "B"), fit(TABLE, false).select("td").eachAttr("data-label"));
    assertEquals(List.of(), fit(TABLE, true).select("td").eachAttr("data-label"));
  }

  @Test
  void onlyALongPageListsItsSections() {
    String six = "<h2 id=a>A</h2>".repeat(6);
    assertEquals(0, fit(six, false).select("a").size());
    Element list = fit(six + "<h2 id=z>Z</h2>", false).child(0);
    assertEquals(7, list.select("a").size());
    assertEquals("Z", list.select("a[href=#z]").text());
  }

  private static Element fit(String html, boolean figures) {
    Element body = Jsoup.parseBodyFragment(html).body();
    Screens.fit(body, figures);
    return body;
  }
}
