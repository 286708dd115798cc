package dev.interlock.site;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Fails the build unless guarantees and tests match, and writes their table for the API site. */
public final class GuaranteeTable {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <title>Interlock: guarantees and their tests</title>
      <style>
      body { font: 14px sans-serif; margin: 2em; color: #353833; }
      table { border-collapse: collapse; }
      th, td { padding: 0.3em 1em; text-align: left; vertical-align: top; }
      thead th { background: #dee3e9; position: sticky; top: 0; }
      tbody { border-top: 1px solid #bbb; }
      a { color: #4a6782; }
      </style>
      </head>
      <body>
      <h1>Guarantees and their tests</h1>
      <p>The build makes this table from the <a href="index.html">Javadoc</a> and the tests. Open a
      number to see the names.</p>
      <table>
      """;

  private GuaranteeTable() {}

  /** Takes the root of a checkout, and the page to write. */
  public static void main(String[] args) throws IOException {
    Coverage coverage = Coverage.of(Path.of(args[0]));
    Set<String> faults = coverage.faults();
    if (!faults.isEmpty()) {
      faults.forEach(System.err::println);
      System.exit(1);
    }
    Files.writeString(Path.of(args[1]), html(coverage));
    System.out.printf(
        "All %d guarantees of %d synchronizers have tests.%n",
        coverage.guarantees().size(), coverage.synchronizers().size());
  }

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
    return page.append("\n</table>\n</body>\n</html>\n").toString();
  }

  private static String cell(List<Claim> tests) {
    if (tests.isEmpty()) {
      return "<td>";
    }
    String names = tests.stream().map(Claim::test).sorted().collect(joining("<br>"));
    return "<td><details><summary>" + tests.size() + "</summary>" + names + "</details>";
  }
}
