package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.interlock.SerializedSamplesTest.Sample;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.DropIn;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.InvalidObjectException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Alters each field of each serialized sample in turn. */
class DamagedStreamTest extends ConcurrentTest {
  /** Every count, bound, size and capacity in the samples is one of these. */
  private static final Set<Integer> NUMBERS = Set.of(-3, 2, 3, 5);

  /** Far more than loading the classes takes, and far less than a damaged number asks for. */
  private static final long MOST_BYTES = 32 << 20;

  static List<Sample<?>> synchronizers() {
    return SerializedSamplesTest.samples().stream()
        .filter(sample -> !(sample.maker().get() instanceof Throwable))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("synchronizers")
  void anAlteredNumberIsRefusedOrCostsLittle(Sample<?> sample) throws Exception {
    byte[] whole = DropIn.serialize(sample.maker().get());
    for (int at = 0; at + Integer.BYTES <= whole.length; at++) {
      if (NUMBERS.contains(ByteBuffer.wrap(whole).getInt(at))) {
        for (int number : new int[] {Integer.MIN_VALUE, -1, 0, 1, 1 << 30, Integer.MAX_VALUE}) {
          assertRefusedOrCheap(ByteBuffer.wrap(whole.clone()).putInt(at, number).array());
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("synchronizers")
  void aReplacedObjectIsRefusedOrHarmless(Sample<?> sample) throws Exception {
    Object original = sample.maker().get();
    List<Object> parts = new ArrayList<>();
    write(original, part -> parts.add(part) ? part : null);
    Object readLock = new PhaseFairReadWriteLock().readLock();
    for (Object wrong : Arrays.asList(null, "text", -1, new ReentrantLock(), readLock)) {
      for (int index = 0; index < parts.size(); index++) {
        int[] left = {index};
        assertRefusedOrCheap(write(original, part -> left[0]-- == 0 ? wrong : part));
      }
    }
  }

  @Test
  void aSideOrAConditionOfAForeignLockIsRefused() throws Exception {
    PhaseFairReadWriteLock lock = new PhaseFairReadWriteLock();
    byte[] side = withSecondPart(lock.readLock(), new ReentrantReadWriteLock());
    assertThrows(InvalidObjectException.class, () -> read(side, ""));
    byte[] condition = withSecondPart(lock.writeLock().newCondition(), new ReentrantLock());
    assertThrows(InvalidObjectException.class, () -> read(condition, ""));
  }

  @Test
  void twoBuffersCannotShareTheirState() throws Exception {
    // A handle is given out for each object, in order. This one's second state repeats the first.
    byte[] two = DropIn.serialize(new Object[] {new BoundedBuffer<>(1), new BoundedBuffer<>(1)});
    byte[] one = DropIn.serialize(new Object[] {new BoundedBuffer<>(1), null});
    int secondState = one.length - 1 + 6; // Past the second buffer's tag and its class's handle.
    int firstStateHandle = ByteBuffer.wrap(two).getInt(secondState + 2) + 3;
    ByteBuffer shared = ByteBuffer.allocate(secondState + 5 + 8);
    shared.put(two, 0, secondState).put(ObjectOutputStream.TC_REFERENCE).putInt(firstStateHandle);
    shared.put(two, two.length - 8, 8); // Not shut down, and no elements.
    var refusal = assertThrows(InvalidObjectException.class, () -> read(shared.array(), ""));
    assertTrue(refusal.getMessage().contains("its own"), refusal::toString);
  }

  @Test
  void aNegativeNumberOfElementsIsRefused() {
    byte[] bytes = DropIn.serialize(new BoundedBuffer<>(1));
    ByteBuffer.wrap(bytes).putInt(bytes.length - 1 - Integer.BYTES, -1);
    assertThrows(InvalidObjectException.class, () -> read(bytes, ""));
  }

  @Test
  void aFilterLimitsTheElementsOfABuffer() throws Exception {
    byte[] bytes = DropIn.serialize(new BoundedBuffer<>(1000, false, Collections.nCopies(50, "a")));
    assertEquals(50, ((BoundedBuffer<?>) read(bytes, "maxarray=50")).size());
    assertThrows(InvalidClassException.class, () -> read(bytes, "maxarray=49"));
    String allowList = "dev.interlock.**;java.lang.Enum;!*";
    assertEquals(1000, ((BoundedBuffer<?>) read(bytes, allowList)).capacity());
  }

  /** So the checks of {@link Throwable} are all that they need. */
  @Test
  void theExceptionsAddNoField() throws Exception {
    List<Class<?>> exceptions =
        LibraryClasses.all().stream().filter(Throwable.class::isAssignableFrom).toList();
    assertFalse(exceptions.isEmpty());
    for (Class<?> type : exceptions) {
      assertEquals(List.of(), List.of(ObjectStreamClass.lookup(type).getFields()), type::getName);
    }
  }

  @Test
  void everySerializableClassIsInASample() throws Exception {
    List<Class<?>> missing = new ArrayList<>(LibraryClasses.exported());
    missing.removeIf(type -> !Serializable.class.isAssignableFrom(type) || type.isEnum());
    for (Sample<?> sample : SerializedSamplesTest.samples()) {
      Object made = sample.maker().get();
      List<?> parts = made instanceof List<?> list ? list : List.of(made);
      parts.forEach(part -> missing.remove(part.getClass()));
    }
    assertEquals(List.of(), missing);
  }

  private static void assertRefusedOrCheap(byte[] bytes) throws Exception {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    try {
      assertFalse(
          String.valueOf(read(bytes, "maxarray=1000")).isEmpty()); // It shows all the state.
    } catch (ObjectStreamException refused) {
      // As good.
    } catch (OutOfMemoryError e) {
      throw new AssertionError(bytes.length + " bytes fill the heap", e);
    }
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    assertTrue(allocated < MOST_BYTES, allocated + " bytes for a stream of " + bytes.length);
  }

  private static byte[] withSecondPart(Object original, Object wrong) throws IOException {
    int[] seen = {0};
    return write(original, part -> ++seen[0] == 2 ? wrong : part);
  }

  private static byte[] write(Object original, UnaryOperator<Object> damage) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out =
        new ObjectOutputStream(bytes) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object part) {
            Object written = damage.apply(part);
            return written == part ? part : serialFormOf(written);
          }
        }) {
      out.writeObject(original);
    }
    return bytes.toByteArray();
  }

  /** The stream does not call {@code writeReplace} on a replacement. */
  private static Object serialFormOf(Object object) {
    if (object == null || !object.getClass().getName().startsWith("dev.interlock.")) {
      return object;
    }
    List<Object> parts = new ArrayList<>();
    try {
      write(object, part -> parts.add(part) ? part : null);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
    return parts.get(0);
  }

  private static Object read(byte[] bytes, String filter) throws Exception {
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      if (!filter.isEmpty()) {
        in.setObjectInputFilter(ObjectInputFilter.Config.createFilter(filter));
      }
      return in.readObject();
    }
  }
}
