package dev.interlock.ring;

import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.testers.CollectionClearTester;
import com.google.common.collect.testing.testers.CollectionRemoveAllTester;
import com.google.common.collect.testing.testers.CollectionRemoveIfTester;
import com.google.common.collect.testing.testers.CollectionRemoveTester;
import com.google.common.collect.testing.testers.CollectionRetainAllTester;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import junit.framework.Test;
import junit.framework.TestSuite;
import org.junit.runner.RunWith;
import org.junit.runners.AllTests;

/**
 * Guava's queue suite. It has one feature for all removal, so it runs twice: as a queue that can
 * remove, less removal from the middle, and as one that cannot, less {@code clear}.
 */
@RunWith(AllTests.class)
public class KFifoCollectionTest {
  private KFifoCollectionTest() {}

  public static Test suite() {
    TestSuite suite = new TestSuite("KFifo");
    for (Variant variant : Variant.values()) {
      suite.addTest(
          builder(variant, "removing at the head")
              .withFeatures(CollectionFeature.SUPPORTS_REMOVE)
              .suppressing(
                  testsOf(
                      CollectionRemoveTester.class,
                      CollectionRemoveAllTester.class,
                      CollectionRemoveIfTester.class,
                      CollectionRetainAllTester.class))
              .createTestSuite());
      suite.addTest(
          builder(variant, "refusing to remove elsewhere")
              .suppressing(testsOf(CollectionClearTester.class))
              .createTestSuite());
    }
    return suite;
  }

  private static QueueTestSuiteBuilder<String> builder(Variant variant, String name) {
    return QueueTestSuiteBuilder.using(
            new TestStringQueueGenerator() {
              @Override
              protected Queue<String> create(String[] elements) {
                KFifo<String> fifo = new KFifo<>(variant.ring(128));
                Collections.addAll(fifo, elements);
                return fifo;
              }
            })
        .named(variant + " " + name)
        .withFeatures(
            CollectionSize.ANY,
            CollectionFeature.SUPPORTS_ADD,
            CollectionFeature.KNOWN_ORDER,
            CollectionFeature.ALLOWS_NULL_QUERIES);
  }

  private static List<Method> testsOf(Class<?>... testers) {
    return Arrays.stream(testers).flatMap(tester -> Arrays.stream(tester.getMethods())).toList();
  }
}
