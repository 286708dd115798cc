package dev.interlock;

import static dev.interlock.testing.Messages.assertMentions;

import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Makes the stack and the heap run out at each point of a call in turn. The programs run in JVMs of
 * their own, because an error can leave a class unusable or a thread spinning.
 */
class JvmErrorsTest extends ConcurrentTest {
  /** Interpreted, every call can overflow. Compiled, the points lie elsewhere. */
  @ParameterizedTest
  @ValueSource(strings = {"-Xint", "-Xmixed"})
  void aStackOverflowPartWayLeavesEverythingUsable(String mode) throws Exception {
    assertMentions(ForkedJvm.run(List.of(mode), OutOfStack.class), Trial.ALL_HELD);
  }

  @Test
  void runningOutOfHeapPartWayChangesNothing() throws Exception {
    List<String> options =
        List.of("-Xmx8m", "-XX:+UseSerialGC", "-XX:-UseTLAB", "-XX:TieredStopAtLevel=1");
    assertMentions(ForkedJvm.run(options, OutOfHeap.class), Trial.ALL_HELD);
  }
}
