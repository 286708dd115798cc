package dev.interlock;

import dev.interlock.testing.ApiRecord;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Holds the public API to its record, {@code api.txt}. */
class ApiTest {
  private static final Path MODULE = Path.of(Files.exists(Path.of("library")) ? "library" : ".");

  @Test
  void theApiIsAsRecorded() throws Exception {
    ApiRecord.assertRecorded(MODULE, LibraryClasses.exported());
  }
}
