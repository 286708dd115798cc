package dev.interlock.diagnostics;

import static dev.interlock.diagnostics.DeadlockScenarios.pass;
import static dev.interlock.diagnostics.DeadlockScenarios.within;
import static dev.interlock.testing.Eventually.letPass;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.diagnostics.Covered.Ways;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.Monitor;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.ring.ByteKFifo;
import dev.interlock.ring.KFifo;
import dev.interlock.ring.RecordKFifo;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.Threads;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Condition;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;

/** Waits, as read back from a recording that begins after the library is in use. */
// Holds stay open so that others wait, and each wait is ended by hand.
@SuppressWarnings({"MustBeClosedChecker", "WaitNotInLoop"})
final class EventScenarios extends Scenarios {
  private static final String EVENT = "dev.interlock.Wait";
  private static final Duration PAST_THE_THRESHOLD = Duration.ofMillis(25);

  private final SleepLock lock = new SleepLock().named("accounts");
  private final List<String> expected = new ArrayList<>();
  private final List<Runnable> endings = new ArrayList<>();

  public void everyBlockingClassWritesOneEventForOneWait() throws Exception {
    List<RecordedEvent> events =
        record(
            null,
            () -> {
              waitInTheLocks();
              waitInTheRest();
              letPass(PAST_THE_THRESHOLD);
              endings.forEach(Runnable::run);
            });
    assertEquals(
        expected.stream().sorted().toList(),
        events.stream()
            .map(
                event ->
                    String.join(
                        " ",
                        event.getString("synchronizer").replaceAll(".* \"(.*)\"", "$1"),
                        event.getString("mode"),
                        event.getString("owner"),
                        event.getString("outcome")))
            .sorted()
            .toList());
  }

  private void waitInTheLocks() {
    for (Covered covered : Covered.values()) {
      Ways ways = covered.named(covered.name());
      a.get(ways.first()::take);
      String modeAndOwner =
          switch (covered) {
            case WRITER_AGAINST_WRITER, FAIR_SLEEP_WRITER_AGAINST_WRITER -> "write actor-A";
            case WRITER_AGAINST_READER, SLEEP_WRITER_AGAINST_READER -> "read actor-A";
            case READER_AGAINST_WRITER, SLEEP_READER_AGAINST_WRITER -> "write null";
            case UPGRADER_AGAINST_UPGRADER, WRITER_AGAINST_UPGRADER -> "upgradable actor-A";
            case KEYED_LOCK -> "key actor-A";
            case KEYED_WRITER_AGAINST_READER -> "read actor-A";
            case KEYED_READER_AGAINST_WRITER -> "write null";
            default -> "exclusive actor-A";
          };
      expect(covered + " " + modeAndOwner, ways.second()::take);
    }
  }

  private void waitInTheRest() throws InterruptedException {
    Condition condition = lock.newCondition();
    expect("accounts condition null", () -> within(lock, condition::await));
    expect("pool permits null", new FifoSemaphore(0).named("pool")::acquire);
    KeyedSemaphore<String> hosts = new KeyedSemaphore<String>(1).named("hosts");
    a.get(() -> hosts.hold("x"));
    expect("hosts permits null", () -> hosts.hold("x"));
    expect("spin permits null", new FifoSemaphore(0, Waiting.SPIN).named("spin")::acquire);
    expect("step round null", new Barrier(2).named("step")::await);
    Rendezvous<String, Integer> pairs = Rendezvous.recipe(Map.of("any", 2)).build();
    expect("pairs meeting null", () -> pairs.named("pairs").meet("any", 1));
    GroupLock<String> bridge = new GroupLock<String>().named("bridge");
    a.get(() -> bridge.hold("north"));
    expect("bridge group null", () -> bridge.hold("south"));
    expect("never guard null", () -> new Monitor().named("never").enterWhen(() -> false));
    expect("buffer guard null", new BoundedBuffer<>(1).named("buffer")::take);
    BoundedBuffer<String> batches = new BoundedBuffer<String>(1).named("batches");
    expect("batches guard null", () -> batches.drainTo(new ArrayList<>(), 2, Duration.ofDays(1)));
    WaitChannels<String> channels = new WaitChannels<String>().named("disk");
    SleepLock other = new SleepLock();
    expect("disk channel null", () -> within(other, () -> channels.sleep("block", other)));
    SleepReadWriteLock index = new SleepReadWriteLock().named("index");
    a.run(index.readLock()::lock);
    expect(
        "index upgrade null",
        () -> within(index.upgradableLock(), index.writeLock()::lockInterruptibly));
    Rcu<String> routes = new Rcu<>("first", old -> {}).named("routes");
    a.get(routes::enter);
    expect("routes grace period null", routes::synchronize);

    KFifo<Integer> full = new KFifo<Integer>(1, Waiting.SPIN).named("full");
    full.put(1);
    expect("full space null", () -> full.put(2));
    KFifo<Integer> shared = KFifo.<Integer>manyToMany(1).named("shared");
    expect("shared data null", shared::take);
    expect("shared data null", shared::take); // It waits in line first, and then for data.
    expect("records data null", new RecordKFifo(16).named("records")::take);
    expect("bytes data null", new ByteKFifo(16).named("bytes").inputStream()::read);

    Semaphore room = new Semaphore(0);
    Lightswitch lightswitch = Lightswitch.over(room).named("readers");
    b.queue(lightswitch::lockInterruptibly);
    expect("readers shared null", lightswitch::lockInterruptibly);
  }

  /** Begins a wait that will be interrupted. */
  private void expect(String event, Action wait) {
    Actor waiter = actor("waiter");
    Call<Void> call = Waits.begin(waiter, wait);
    expected.add(event + " interrupted");
    endings.add(
        () -> {
          letPass(event.startsWith("shared") ? PAST_THE_THRESHOLD : Duration.ZERO);
          waiter.interrupt();
          call.fails(Exception.class);
        });
  }

  public void anEventSaysWhoWaitedWhereAndForHowLong() throws Exception {
    recordAGrant(a, b);
  }

  public void virtualThreadsWriteEventsToo() throws Exception {
    recordAGrant(virtualActor("actor-A"), virtualActor("actor-B"));
  }

  private void recordAGrant(Actor owner, Actor waiter) throws Exception {
    List<RecordedEvent> events =
        record(
            null,
            () -> {
              Hold held = owner.get(lock::hold);
              Call<Void> call = Waits.begin(waiter, () -> pass(lock));
              letPass(PAST_THE_THRESHOLD);
              owner.run(held::close);
              call.join();
            });
    assertEquals(1, events.size(), events::toString);
    RecordedEvent event = events.get(0);
    assertEquals("SleepLock \"accounts\"", event.getString("synchronizer"));
    assertEquals("granted", event.getString("outcome"));
    assertEquals(Threads.id(owner.thread()), event.getLong("ownerId"));
    assertEquals("actor-B", event.getThread().getJavaName());
    assertTrue(event.getDuration().toMillis() >= 20, event::toString);
    assertTrue(
        event.getStackTrace().getFrames().stream()
            .anyMatch(frame -> frame.getMethod().getName().equals("pass")));
  }

  public void theThresholdDecidesAndTheFastPathWritesNothing() throws Exception {
    a.run(lock::lock);
    Action timeOut = () -> assertFalse(lock.tryLock(25, MILLISECONDS));
    assertEquals(List.of(), record(Duration.ofHours(1), timeOut));
    List<RecordedEvent> events =
        record(
            Duration.ZERO,
            () -> {
              pass(new SleepLock());
              assertFalse(lock.tryLock());
              timeOut.run();
            });
    assertEquals(List.of("timed out"), outcomesOf(events));
  }

  public void aBrokenBarrierIsAFailure() throws Exception {
    Barrier barrier = new Barrier(2);
    List<RecordedEvent> events =
        record(
            Duration.ZERO,
            () -> {
              Call<Void> party = Waits.begin(a, barrier::await);
              barrier.reset();
              party.fails(BrokenBarrierException.class);
            });
    assertEquals(List.of("failed"), outcomesOf(events));
  }

  private static List<String> outcomesOf(List<RecordedEvent> events) {
    return events.stream().map(event -> event.getString("outcome")).toList();
  }

  /** Records with a threshold, or given null, with no settings at all. */
  private static List<RecordedEvent> record(Duration threshold, Action action) throws Exception {
    Path file = Files.createTempFile("interlock", ".jfr");
    try (Recording recording = new Recording()) {
      if (threshold != null) {
        recording.enable(EVENT).withThreshold(threshold);
      }
      recording.start();
      action.run();
      recording.stop();
      recording.dump(file);
      return RecordingFile.readAllEvents(file).stream()
          .filter(event -> event.getEventType().getName().equals(EVENT))
          .toList();
    } finally {
      Files.delete(file);
    }
  }
}
