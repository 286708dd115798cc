package dev.interlock.site;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The page that lists each guarantee with its tests. */
final class GuaranteeTable {
  static final String TITLE = "Guarantees and their tests";
  private static final String HEAD =
      """
      <h1>%s</h1>
      <p>The build makes this table from the Javadoc and the tests. Open a number to see the
      names.</p>
      <div class="wide"><table>
      """
          .formatted(TITLE);

  private GuaranteeTable() {}

  static String html(Coverage coverage) {
    StringBuilder page = new StringBuilder(HEAD).append("<thead><tr><th>Class<th>Guarantee");
    for (Claim.Tool tool : Claim.Tool.values()) {
      page.append("<th>").append(tool.title);
    }
    String type = "";
    for (Guarantee guarantee : coverage.guarantees()) {
      boolean first = !guarantee.type().equals(type);
      type = guarantee.type();
      page.append(first ? "\n<tbody><tr><th>" + type : "\n<tr><td>")
          .append(
              "<td><a href=\"dev.interlock/dev/interlock/%s/%s.html#%s\">%s</a>"
                  .formatted(guarantee.family(), type, guarantee.id(), guarantee.title()));
      for (Claim.Tool tool : Claim.Tool.values()) {
        page.append(
            cell(coverage.testsOf(guarantee).stream().filter(c -> c.tool() == tool).toList()));
      }
    }
    return page.append("\n</table></div>").toString();
  }

  private static String cell(List<Claim> tests) {
    if (tests.isEmpty()) {
      return "<td>";
    }
    String names = tests.stream().map(Claim::test).sorted().collect(joining("<br>"));
    return "<td><details><summary>" + tests.size() + "</summary>" + names + "</details>";
  }
}
