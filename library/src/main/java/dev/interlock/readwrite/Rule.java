package dev.interlock.readwrite;

/** All that the three read-write locks differ in. */
enum Rule {
  WRITER_PRIORITY("WriterPriorityReadWriteLock"),
  READER_PRIORITY("ReaderPriorityReadWriteLock"),
  PHASE_FAIR("PhaseFairReadWriteLock");

  final String className;

  Rule(String className) {
    this.className = className;
  }

  /** Returns whether a writer that only waits keeps new readers out. */
  boolean waitingWriterBarsReaders() {
    return this != READER_PRIORITY;
  }

  /**
   * Returns whether a queued reader goes before the oldest queued writer, now that no writer holds.
   *
   * @param writerLeft whether a writer has just unlocked
   * @param cameFirst whether the reader queued before that oldest writer
   */
  boolean admitsReader(boolean writerLeft, boolean cameFirst) {
    return switch (this) {
      case WRITER_PRIORITY -> false;
      case READER_PRIORITY -> true;
      case PHASE_FAIR -> writerLeft || cameFirst;
    };
  }
}
