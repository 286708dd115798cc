package dev.interlock.readwrite;

/** Says in a stream which read-write lock it holds. Streams name this class and its constants. */
enum Rule {
  WRITER_PRIORITY,
  READER_PRIORITY,
  PHASE_FAIR,
  SLEEP,
  FAIR_SLEEP
}
