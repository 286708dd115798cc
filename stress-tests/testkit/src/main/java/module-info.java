/** JUnit 5 suites for your own locks, conditions and blocking queues. */
module dev.interlock.testkit {
  requires dev.interlock;
  requires java.management;
  requires transitive org.junit.jupiter.api;
  requires org.junit.jupiter.params;
  requires static org.jspecify;

  exports dev.interlock.testkit;

  opens dev.interlock.testing to
      org.junit.platform.commons;
  opens dev.interlock.testkit to
      org.junit.platform.commons;
}
