package dev.interlock.soak;

import java.time.Duration;
import java.util.List;

/** The entry point of the JVMs that {@link Main} starts. */
final class Fork {
  /** Far longer than a loaded machine keeps a runnable thread off its CPUs. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private Fork() {}

  /** Takes the time, the seed and the names. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows a halt.
  public static void main(String[] arguments) throws InterruptedException {
    ProcessHandle.current()
        .parent()
        .ifPresent(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
    List<Subject> subjects = Catalog.select(List.of(arguments).subList(2, arguments.length));
    Soak soak = new Soak(subjects, Long.parseLong(arguments[1]), PATIENCE, System.out);
    System.exit(soak.run(Duration.parse(arguments[0])) ? 0 : 1);
  }
}
