package dev.interlock.textbook.replay;

import dev.interlock.textbook.machine.Search;
import java.io.Console;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Replays a schedule by name, or lists the names. */
public final class Replay {
  private Replay() {}

  /**
   * Waits for Enter after each step, if there is a terminal. The exit status is 2 for an unknown
   * name.
   */
  @SuppressWarnings(
      "SystemConsoleNull") // Where it is never null, reading past the end does not wait.
  public static void main(String[] args) {
    String name = String.join(" ", args);
    Console console = System.console();
    if (console != null && schedules().containsKey(name)) {
      System.out.println("Press Enter for each step.");
    }
    if (!run(name, System.out, console == null ? System.out::println : () -> console.readLine())) {
      System.exit(2);
    }
  }

  /** Returns, for each name, what makes the run and draws it. */
  static Map<String, Supplier<List<String>>> schedules() {
    Map<String, Supplier<List<String>>> all = new LinkedHashMap<>();
    Attempt.ALL.forEach(attempt -> all.put(attempt.name(), attempt::draw));
    all.put("starvation", () -> Search.draw(Starvation.onWeakSemaphore(4, 2), Starvation.HOSTILE));
    all.put("morris", () -> Search.draw(Starvation.onMorrisMutex(2, 2), Starvation.HOSTILE));
    return all;
  }

  /**
   * Leaves it to the caller to end each step's line. Returns false if the name is neither known nor
   * empty.
   */
  static boolean run(String name, PrintStream out, Runnable endOfStep) {
    Supplier<List<String>> schedule = schedules().get(name);
    if (schedule == null) {
      if (!name.isEmpty()) {
        out.printf("There is no schedule called \"%s\".%n", name);
      }
      out.println("Replay one of these with mvn -q -Preplay -Dname=NAME:");
      schedules().keySet().forEach(known -> out.println("  " + known));
      return name.isEmpty();
    }
    for (String line : schedule.get()) {
      out.print(line);
      out.flush();
      if (line.matches(" ?\\d+ .*")) {
        endOfStep.run();
      } else {
        out.println();
      }
    }
    return true;
  }
}
