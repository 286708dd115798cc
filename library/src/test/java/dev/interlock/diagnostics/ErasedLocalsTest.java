package dev.interlock.diagnostics;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;

/** Erasing a thread's locals at will takes a JVM option, so these tests start their own JVM. */
@Timeout(120)
class ErasedLocalsTest {
  private static final String OPEN = "--add-opens=java.base/java.lang=ALL-UNNAMED";
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  @TestFactory
  Stream<DynamicTest> unchecked() throws Exception {
    return Scenarios.fork(ErasureScenarios.class, OPEN, QUICK_START);
  }

  @TestFactory
  Stream<DynamicTest> checked() throws Exception {
    return Scenarios.fork(ErasureScenarios.class, OPEN, QUICK_START, "-Dinterlock.checked=true");
  }
}
