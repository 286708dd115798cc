package dev.interlock.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.semaphore.FifoSemaphore;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shows that the soak test passes on the library, and that each of its checks can fail. */
class SoakTest {
  private static final Duration PATIENT = Duration.ofSeconds(30);
  private static final Duration HASTY = Duration.ofMillis(300);

  /** A test that expects a fault ends as soon as it is found. */
  private static final Duration UNTIL_FOUND = Duration.ofSeconds(40);

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(bytes, true, UTF_8);

  @Test
  @Timeout(300) // Seconds on an idle machine, but the spinning subjects crawl on a loaded one.
  void theLibraryPassesOnOneCpuAndOnAll() throws Exception {
    assertEquals(0, Main.run(out, "--time", "1s", "--seed", "7"), this::output);
    assertPrinted("One CPU", "CPUs: 1;", "All CPUs", "PASSED with seed 7");
    for (Subject subject : Catalog.select(List.of())) {
      assertEquals(
          2,
          output().lines().filter(line -> line.matches(subject.name() + " +[1-9].*")).count(),
          subject.name());
    }
  }

  @Test
  void everyPublicSynchronizerHasAWorkload() throws Exception {
    Path library =
        Path.of(Waiting.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Set<String> synchronizers = new TreeSet<>();
    try (ModuleReader reader = ModuleFinder.of(library).findAll().iterator().next().open()) {
      for (String file : reader.list().toList()) {
        if (file.matches("dev/interlock/(?!internal/|diagnostics/)\\w+/\\w+\\.class")) {
          Class<?> type = Class.forName(file.replace(".class", "").replace('/', '.'));
          if (Modifier.isPublic(type.getModifiers())) {
            synchronizers.add(type.getSimpleName());
          }
        }
      }
    }
    assertEquals(
        synchronizers,
        new TreeSet<>(Catalog.select(List.of()).stream().map(Subject::name).toList()));
  }

  @Test
  void catchesALockThatLetsTwoIn() throws Exception {
    FifoSemaphore lock = new FifoSemaphore(2);
    assertFault(lock, exclusive(Door.of(lock, 1)), PATIENT, "exclusion: too many are inside");
  }

  @Test
  void catchesALockThatPassesItsQueue() throws Exception {
    SleepLock unfair = new SleepLock(false);
    assertFault(
        unfair,
        exclusive(Door.of(unfair).inOrder(unfair::getQueueLength)),
        PATIENT,
        "order: a worker passed");
  }

  @Test
  void catchesAPermitThatNeverComesBack() throws Exception {
    FifoSemaphore semaphore = new FifoSemaphore(Integer.MAX_VALUE);
    Workload forgetful = worker -> Door.of(semaphore, 1).enter(worker);
    Subject subject =
        new Subject(
            semaphore,
            "broken",
            forgetful,
            () -> semaphore.availablePermits() == Integer.MAX_VALUE);
    assertFalse(new Soak(List.of(subject), 7, PATIENT, out).run(UNTIL_FOUND));
    assertPrinted("it is not free");
  }

  @Test
  void catchesAQueueThatChangesAnItem() throws Exception {
    BoundedBuffer<Long> buffer = new BoundedBuffer<>(2);
    Pipe pipe =
        new QueuePipe(
            buffer, 2, item -> buffer.putUninterruptibly(item + 1), buffer::takeUninterruptibly);
    assertFalse(
        new Soak(
                List.of(new Subject(buffer, "broken", new PipeWorkload(1, pipe), () -> true)),
                7,
                PATIENT,
                out)
            .run(UNTIL_FOUND));
    assertTrue(output().contains("conservation:") || output().contains("order:"), this::output);
  }

  @Test
  void reportsAStallWithTheStateAndTheStacksOnEachKindOfThread() {
    for (ThreadKind kind : ThreadKind.available()) {
      FifoSemaphore empty = new FifoSemaphore(0).named("stuck");
      Subject subject = new Subject(empty, "broken", exclusive(Door.of(empty, 1)), () -> true);
      String report =
          assertThrows(Fault.class, () -> new Slice(subject, kind, 7).run(0, HASTY)).getMessage();
      empty.shutdown();
      for (String part : List.of("stall:", "stuck", kind + " threads", "soak-worker-1", "\tat ")) {
        assertTrue(report.contains(part), report);
      }
    }
  }

  @Test
  void catchesAWorkerThatStarvesWhileOthersRun() throws Exception {
    Workload starving =
        new Workload() {
          @Override
          public boolean starvesNobody() {
            return true;
          }

          @Override
          public boolean step(Worker worker) {
            return worker.id != 0 || !worker.round().greedy() || worker.round().calm();
          }
        };
    assertFault(new Object(), starving, HASTY, "stall:");
  }

  @Test
  void catchesAWaitThatStarvesAPool() {
    FifoSemaphore items = new FifoSemaphore(0); // A wait for a permit does not grow a pool.
    Workload consumersFirst =
        worker -> {
          if (worker.id < Workload.FEW_WORKERS / 2) {
            items.acquireUninterruptibly();
          } else {
            items.release();
          }
          return true;
        };
    Subject subject = new Subject(items, "broken", consumersFirst, () -> true);
    Fault fault =
        assertThrows(Fault.class, () -> new Slice(subject, ThreadKind.POOL, 7).run(0, HASTY));
    items.shutdown();
    assertTrue(fault.getMessage().contains("stall:"), fault::getMessage);
  }

  @Test
  void catchesALeak() throws Exception {
    Queue<byte[]> history = new ConcurrentLinkedQueue<>();
    AtomicInteger steps = new AtomicInteger();
    Workload leaking = worker -> steps.incrementAndGet() > 2000 || history.add(new byte[10_000]);
    assertFault(history, leaking, PATIENT, "leak:", "while ConcurrentLinkedQueue ran");
  }

  @Test
  void selectsByClassAndByFamily() {
    assertEquals(
        List.of("Barrier", "Rendezvous", "SpinLock"),
        Catalog.select(List.of("SpinLock", "barrier")).stream()
            .map(Subject::name)
            .distinct()
            .toList());
  }

  @Test
  void readsTimesInEachUnit() {
    assertEquals(Duration.ofMillis(5), Options.parse("--time", "5ms").time());
    assertEquals(Duration.ofSeconds(90), Options.parse("--time", "90s").time());
    assertEquals(Duration.ofMinutes(20), Options.parse("--time", "20m").time());
    assertEquals(Duration.ofHours(8), Options.parse("--time", "8h").time());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--time",
        "--time 20",
        "--time 0s",
        "--time 999999999h",
        "--seed x",
        "--fast",
        "NoSuchLock"
      })
  void refusesABadCommandLine(String line) throws Exception {
    assertEquals(2, Main.run(out, line.split(" ", -1)));
    assertPrinted("Usage:");
  }

  private static Workload exclusive(Door door) {
    return RoomWorkload.of(false, RoomWorkload.Visit.alone(door));
  }

  private void assertFault(
      Object synchronizer, Workload workload, Duration patience, String... parts)
      throws InterruptedException {
    Subject subject = new Subject(synchronizer, "broken", workload, () -> true);
    assertFalse(new Soak(List.of(subject), 7, patience, out).run(UNTIL_FOUND), this::output);
    assertPrinted("FAULT with seed 7");
    assertPrinted(parts);
  }

  private void assertPrinted(String... parts) {
    for (String part : parts) {
      assertTrue(output().contains(part), () -> "No '" + part + "' in:\n" + output());
    }
  }

  private String output() {
    return bytes.toString(UTF_8);
  }
}
