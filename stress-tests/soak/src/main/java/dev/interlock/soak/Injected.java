package dev.interlock.soak;

/** What a callback throws on purpose. It must come out of a call of the worker that it is for. */
final class Injected extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int workerId;

  Injected(Worker worker) {
    super("for worker " + worker.id, null, false, false);
    workerId = worker.id;
  }
}
