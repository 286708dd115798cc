package dev.interlock.testkit;

import dev.interlock.testing.ApiRecord;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

/** Holds the kit's public API to its record, {@code api.txt}. */
class KitApiTest {
  @Test
  void theApiIsAsRecorded() throws Exception {
    ApiRecord.assertRecorded(
        Path.of("."),
        ReflectionSupport.findAllClassesInClasspathRoot(
            Trait.class.getProtectionDomain().getCodeSource().getLocation().toURI(),
            type -> Modifier.isPublic(type.getModifiers()),
            name -> !name.startsWith(ApiRecord.class.getPackageName() + ".")));
  }
}
