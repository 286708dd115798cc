package dev.interlock.tour;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;

/** Checked mode. It belongs to a whole JVM, so this starts one for {@link Transfers}. */
final class DiagnosticsStop implements Stop {
  @Override
  public void visit(Narrator narrator) throws Exception {
    narrator.scene("Two transfers lock two accounts in opposite orders, in checked mode.");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dinterlock.checked=true",
                "--class-path",
                System.getProperty("java.class.path"),
                Transfers.class.getName())
            .redirectErrorStream(true)
            .start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new IllegalStateException("The transfers failed:\n" + output);
      }
      narrator.result("SleepLock", "one of them throws, and the other goes through:");
      narrator.out().print(("\n" + output).indent(4));
    } finally {
      process.destroyForcibly();
    }
  }
}
