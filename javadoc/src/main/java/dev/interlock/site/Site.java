package dev.interlock.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Builds the site, and fails on a bad comment, a guarantee without a test, or a dead link. */
public final class Site {
  private Site() {}

  /** Takes the root of a checkout, the directory to put {@code apidocs} in, and the version. */
  public static void main(String[] args) throws IOException {
    Path root = Path.of(args[0]).toAbsolutePath().normalize();
    Path out = Path.of(args[1], "apidocs").toAbsolutePath().normalize();
    Set<String> faults = build(new Layout(root, out), "Interlock " + args[2]);
    if (!faults.isEmpty()) {
      faults.forEach(System.err::println);
      System.exit(1);
    }
    System.out.println("Every guarantee has a test, and no link is dead: " + out);
  }

  private static Set<String> build(Layout layout, String title) throws IOException {
    delete(layout.out()); // A page left from an earlier build would keep a dead link alive.
    if (!ApiPages.generate(layout, title)) {
      return Set.of("javadoc failed");
    }
    Template template = new Template(layout, title);
    template.writeStyles();
    Manual manual = new Manual(layout, template);
    manual.write();
    new SourcePages(layout, template, manual).write();
    ApiPages.joinTo(manual, layout);

    Coverage coverage = Coverage.of(layout.root());
    template.write(Layout.GUARANTEES, GuaranteeTable.TITLE, GuaranteeTable.html(coverage));
    Set<String> faults = new TreeSet<>(coverage.faults());
    faults.addAll(DeadLinks.in(layout.out()));
    return faults;
  }

  static void delete(Path directory) throws IOException {
    if (Files.exists(directory)) {
      try (Stream<Path> files = Files.walk(directory)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
