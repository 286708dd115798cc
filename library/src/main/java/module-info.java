/**
 * Synchronizers whose order of service is stated, tested and cheap.
 *
 * <p>The module needs nothing at run time but {@code java.base}. It writes flight-recorder events
 * if {@code jdk.jfr} is there.
 */
module dev.interlock {
  requires static com.google.errorprone.annotations;
  requires static jdk.jfr;
  requires static org.jspecify;

  exports dev.interlock;
  exports dev.interlock.barrier;
  exports dev.interlock.diagnostics;
  exports dev.interlock.lock;
  exports dev.interlock.monitor;
  exports dev.interlock.readwrite;
  exports dev.interlock.ring;
  exports dev.interlock.semaphore;
}
