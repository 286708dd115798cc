package dev.interlock.stress;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.stress.custom.Kind;
import dev.interlock.stress.custom.Subject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A user's class is loaded, or refused with the cause. */
class SubjectTest {
  @ParameterizedTest
  @CsvSource({
    "LOCK, java.util.concurrent.locks.ReentrantLock",
    "LOCK, dev.interlock.stress.SubjectTest.TwoSided",
    "READ_WRITE_LOCK, java.util.concurrent.locks.ReentrantReadWriteLock",
    "QUEUE, java.util.concurrent.ArrayBlockingQueue",
    "QUEUE, java.util.concurrent.LinkedTransferQueue"
  })
  void loadsEachShapeOfClass(Kind kind, String name) {
    assertDoesNotThrow(() -> Subject.load(kind, name, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "LOCK, no.Such, '', Cannot find the class no.Such",
    "LOCK, no.Such, no-such-directory, no-such-directory does not exist",
    "LOCK, java.lang.String, '', has no public lock()",
    "LOCK, java.util.concurrent.locks.Lock, '', it is abstract",
    "LOCK, java.util.concurrent.locks.ReentrantReadWriteLock.ReadLock, '', no constructor",
    "LOCK, dev.interlock.stress.SubjectTest.Unmakeable, '', IllegalStateException: not today",
    "QUEUE, java.util.ArrayDeque, '', does not implement java.util.concurrent.BlockingQueue"
  })
  void namesWhyAClassCannotBeTested(Kind kind, String name, String classPath, String cause) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> Subject.load(kind, name, classPath))
            .getMessage();
    assertTrue(message.contains(cause), message);
  }

  public static class TwoSided {
    public void lock(int side) {}

    public void unlock(int side) {}
  }

  public static final class Unmakeable extends TwoSided {
    public Unmakeable() {
      throw new IllegalStateException("not today");
    }
  }
}
