package dev.interlock.readwrite;

/** All that the read-write locks differ in. */
enum Rule {
  WRITER_PRIORITY("WriterPriorityReadWriteLock"),
  READER_PRIORITY("ReaderPriorityReadWriteLock"),
  PHASE_FAIR("PhaseFairReadWriteLock"),
  SLEEP("SleepReadWriteLock"),
  FAIR_SLEEP("SleepReadWriteLock");

  final String className;

  Rule(String className) {
    this.className = className;
  }

  /** Returns whether a writer that only waits keeps new readers out. */
  boolean waitingWriterBarsReaders() {
    return this != READER_PRIORITY;
  }

  /** Returns whether queued readers are handed the lock, or only woken to let themselves in. */
  boolean handsToReaders() {
    return this != WRITER_PRIORITY;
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
      case PHASE_FAIR, SLEEP, FAIR_SLEEP -> writerLeft || cameFirst;
    };
  }
}
