package dev.interlock.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads the faults. A blank line ends each, and a line that begins with "#" is a comment.
 *
 * <pre>
 * fault: its-name
 * breaks: What a user would suffer.
 * file: lock/SpinLock.java
 * junit: lock.SpinLockTest#aMethod
 * jcstress: SpinLockStress.Excludes
 * weak: SpinLockWeakTest#aScenario
 * survives: Why no test can catch it. Most faults have no such line.
 *   a line that stays, and helps to find the place
 * - a line that goes
 * + a line that comes
 * </pre>
 *
 * <p>Any number of {@code junit}, {@code jcstress} and {@code weak} lines name the tests, the
 * likeliest first. Only the one file is compiled again, so a fault must not change a constant that
 * others use.
 */
final class Catalog {
  private static final String WEAK_SCENARIOS = "modelcheck.weak.scenarios.";

  private Catalog() {}

  /** Returns the faults of every file in the directory. */
  static List<Fault> read(Path directory) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Path file : Workshop.filesIn(directory, ".faults")) {
      text.append(Files.readString(file)).append("\n\n");
    }
    return parse(text.toString());
  }

  static List<Fault> parse(String text) {
    List<Fault> faults = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (String paragraph : Pattern.compile("\\R\\s*\\n").splitAsStream(text).toList()) {
      List<String> lines =
          paragraph.lines().filter(line -> !line.isBlank() && !line.startsWith("#")).toList();
      if (!lines.isEmpty()) {
        Fault fault = parse(lines);
        if (!names.add(fault.name())) {
          throw new IllegalArgumentException("Two faults are called " + fault.name());
        }
        faults.add(fault);
      }
    }
    return faults;
  }

  private static Fault parse(List<String> lines) {
    Map<String, String> fields = new HashMap<>();
    List<Selector> tests = new ArrayList<>();
    List<String> before = new ArrayList<>();
    List<String> after = new ArrayList<>();
    for (String line : lines) {
      int space = line.indexOf(' ');
      String key = space < 0 ? line : line.substring(0, space);
      String value = line.substring(key.length()).strip();
      switch (key) {
        case "fault:", "breaks:", "file:", "survives:" -> fields.put(key, value);
        case "junit:" -> tests.add(new Selector(/* stress= */ false, value));
        case "weak:" -> tests.add(new Selector(/* stress= */ false, WEAK_SCENARIOS + value));
        case "jcstress:" -> tests.add(new Selector(/* stress= */ true, value));
        case "-" -> before.add(value);
        case "+" -> after.add(value);
        case "" -> {
          before.add(value);
          after.add(value);
        }
        default -> throw new IllegalArgumentException("Cannot read this line of a fault: " + line);
      }
    }
    String name = fields.get("fault:");
    String breaks = fields.get("breaks:");
    String file = fields.get("file:");
    if (name == null || breaks == null || file == null || tests.isEmpty() || before.equals(after)) {
      throw new IllegalArgumentException(
          "\"" + lines.get(0) + "\" needs a name, what it breaks, a file, a test and a change");
    }
    return new Fault(
        name,
        breaks,
        file,
        tests,
        fields.get("survives:"),
        String.join("\n", before),
        String.join("\n", after));
  }
}
