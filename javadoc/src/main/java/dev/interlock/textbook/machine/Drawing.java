package dev.interlock.textbook.machine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run as a table. Each thread's column has the source lines at which it took a step, and the last
 * column has the fields that changed before the next row.
 */
final class Drawing {
  private static final Path SOURCES =
      Path.of(Files.exists(Path.of("javadoc")) ? "javadoc" : ".", "src/main/java");

  private record Row(Role role, String text, List<String> changes) {}

  private final Program program;
  private final List<Row> rows = new ArrayList<>();
  private final Map<Role, Integer> lastLine = new HashMap<>();
  private List<String> fields;

  Drawing(Program program) {
    this.program = program;
    fields = fieldsOf(program.subject);
  }

  void step(Role role) {
    if (program.subject == null) {
      return;
    }
    String type = program.subject.getClass().getName();
    StackWalker.getInstance()
        .walk(frames -> frames.filter(frame -> frame.getClassName().equals(type)).findFirst())
        .map(StackWalker.StackFrame::getLineNumber)
        .ifPresent(
            line -> {
              if (!line.equals(lastLine.put(role, line))) {
                add(role, source(type, line));
              } else if (rows.get(rows.size() - 1).role() != role) {
                add(role, "... " + source(type, line));
              }
            });
  }

  void add(Role role, String text) {
    recordChanges();
    rows.add(new Row(role, text, new ArrayList<>()));
  }

  List<String> lines(Optional<String> failure) {
    recordChanges();
    List<String> lines = new ArrayList<>();
    String head = "   ";
    for (Role role : program.roles) {
      head += cell(role, role.name);
    }
    head = program.subject == null ? head.stripTrailing() : head + "| then";
    lines.add(head);
    lines.add(head.replaceAll("[^|]", "-").replace('|', '+'));
    for (Row row : rows) {
      StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%2d ", lines.size() - 1));
      program.roles.forEach(role -> line.append(cell(role, role == row.role() ? row.text() : "")));
      line.append(program.subject == null ? "" : "| " + String.join(", ", row.changes()));
      lines.add(line.toString().stripTrailing());
    }
    lines.add(failure.map(why -> "Fails: " + why + ".").orElse("Ends well."));
    return lines;
  }

  private String cell(Role role, String text) {
    int width =
        rows.stream()
            .filter(row -> row.role() == role)
            .mapToInt(row -> row.text().length())
            .reduce(role.name.length(), Math::max);
    return "| " + text + " ".repeat(width - text.length() + 1);
  }

  private void recordChanges() {
    List<String> now = fieldsOf(program.subject);
    for (String field : now) {
      if (!fields.contains(field) && !rows.isEmpty()) {
        rows.get(rows.size() - 1).changes().add(field);
      }
    }
    fields = now;
  }

  private static List<String> fieldsOf(@Nullable Object subject) {
    if (subject == null) {
      return List.of();
    }
    return Stream.of(subject.getClass().getDeclaredFields())
        .map(field -> show(field, subject))
        .sorted()
        .toList();
  }

  private static String show(Field field, Object subject) {
    try {
      field.setAccessible(true);
      return field.getName() + " = " + field.get(subject);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String source(String type, int line) {
    try {
      Path file = SOURCES.resolve(type.replace('.', '/') + ".java");
      return Files.readAllLines(file)
          .get(line - 1)
          .replaceAll("//.*", "")
          .strip()
          .replaceAll("(;| \\{)$", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
