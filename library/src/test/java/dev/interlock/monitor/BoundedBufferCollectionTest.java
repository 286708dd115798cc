package dev.interlock.monitor;

import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import java.util.Collections;
import java.util.Queue;
import junit.framework.Test;
import org.junit.runner.RunWith;
import org.junit.runners.AllTests;

/** Guava testlib's queue suite, on a buffer whose elements wrap round the end of its array. */
@RunWith(AllTests.class)
public final class BoundedBufferCollectionTest {
  private static final int CAPACITY = 11;

  private BoundedBufferCollectionTest() {}

  public static Test suite() {
    return QueueTestSuiteBuilder.using(
            new TestStringQueueGenerator() {
              @Override
              protected Queue<String> create(String[] elements) {
                Queue<String> buffer = new BoundedBuffer<>(CAPACITY);
                for (int i = 0; i < CAPACITY - 2; i++) {
                  buffer.add("passing through");
                  buffer.remove();
                }
                Collections.addAll(buffer, elements);
                return buffer;
              }
            })
        .named("BoundedBuffer")
        .withFeatures(
            CollectionFeature.GENERAL_PURPOSE,
            CollectionFeature.KNOWN_ORDER,
            CollectionFeature.ALLOWS_NULL_QUERIES,
            CollectionFeature.SERIALIZABLE,
            CollectionSize.ANY)
        .createTestSuite();
  }
}
