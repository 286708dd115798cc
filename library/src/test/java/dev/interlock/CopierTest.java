package dev.interlock;

import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Kryo, set up as Spark and Flink do, copies field by field and ignores the serial forms. */
class CopierTest extends ConcurrentTest {
  @Test
  void anIdleCopyWorksAndIsIndependentOfItsOriginal() throws Exception {
    List<String> options =
        List.of(
            "-XX:TieredStopAtLevel=1",
            "--add-opens=java.base/java.util.concurrent=ALL-UNNAMED",
            "--add-opens=java.base/java.util.concurrent.locks=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/java.nio=ALL-UNNAMED");
    assertMentions(ForkedJvm.run(options, Copies.class), Copies.ALL_WORK);
  }

  @Test
  void noSynchronizerIsForgotten() throws Exception {
    List<Class<?>> forgotten = new ArrayList<>(LibraryClasses.exported());
    forgotten.removeIf(type -> !isSynchronizer(type) || Copies.NOT_PROMISED.contains(type));
    Copies.cases().forEach(each -> forgotten.remove(each.maker().get().getClass()));
    assertEquals(List.of(), forgotten);
  }

  private static boolean isSynchronizer(Class<?> type) {
    return Modifier.isFinal(type.getModifiers())
        && Arrays.stream(type.getMethods()).anyMatch(method -> method.getName().equals("named"));
  }
}
