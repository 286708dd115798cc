package dev.interlock.soak;

import static dev.interlock.soak.RoomWorkload.Visit.alone;
import static dev.interlock.soak.RoomWorkload.Visit.shared;

import dev.interlock.HoldableLock;
import dev.interlock.HoldableLock.TimedCondition;
import dev.interlock.Waiting;
import dev.interlock.barrier.Barrier;
import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.PetersonLock;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SeqLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.ring.ByteKFifo;
import dev.interlock.ring.KFifo;
import dev.interlock.ring.RecordKFifo;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.soak.RoomWorkload.Visit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every synchronizer, in each of its modes and with each way of waiting, and again in a crowd. */
final class Catalog {
  private final List<Subject> subjects = new ArrayList<>();
  private final Waiting waiting;
  private final boolean crowded;
  private final int pairs;

  private Catalog(Waiting waiting, boolean crowded) {
    this.waiting = waiting;
    this.crowded = crowded;
    this.pairs = (crowded ? Workload.MAX_WORKERS : Workload.FEW_WORKERS) / 2;
  }

  /** Returns new subjects for the named classes and families, or for all if none is named. */
  static List<Subject> select(List<String> names) {
    List<Subject> all =
        Stream.concat(
                Arrays.stream(Waiting.values()).map(waiting -> new Catalog(waiting, false)),
                Stream.of(new Catalog(Waiting.ADAPTIVE, true)))
            .flatMap(catalog -> catalog.build().stream())
            .sorted(Comparator.comparing(Subject::family).thenComparing(Subject::name))
            .toList();
    Set<String> known = new LinkedHashSet<>();
    all.forEach(subject -> known.addAll(List.of(subject.family(), subject.name())));
    for (String name : names) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException("No class or family " + name + " among " + known);
      }
    }
    return all.stream()
        .filter(
            subject ->
                names.isEmpty()
                    || names.contains(subject.name())
                    || names.contains(subject.family()))
        .toList();
  }

  private List<Subject> build() {
    for (boolean fair : List.of(false, true)) {
      sleepLocks(fair);
      monitors(fair);
    }
    if (waiting == Waiting.SPIN) {
      spinLocks();
    }
    keyed();
    otherLocks();
    semaphores();
    barriers();
    channels();
    readWriteLocks();
    optimisticReaders();
    rings();
    return subjects;
  }

  private void sleepLocks(boolean fair) {
    String mode = fair ? "fair" : "default";
    SleepLock lock = new SleepLock(fair, waiting);
    BooleanSupplier idle = () -> !lock.isLocked() && !lock.hasQueuedThreads();
    addLock(lock, mode, true, Door.of(lock), lock::newCondition, idle);

    ReentrantSleepLock nested = new ReentrantSleepLock(fair, waiting);
    BooleanSupplier nestedIdle = () -> !nested.isLocked() && !nested.hasQueuedThreads();
    addLock(nested, mode, true, Door.of(nested).twice(), nested::newCondition, nestedIdle);
    if (fair) {
      addOrder(lock, Door.of(lock), lock::getQueueLength, idle);
      addOrder(nested, Door.of(nested), nested::getQueueLength, nestedIdle);
    }
  }

  private void spinLocks() {
    SpinLock spin = new SpinLock();
    addLock(spin, "default", false, Door.of(spin), spin::newCondition, () -> !spin.isLocked());

    PetersonLock peterson = new PetersonLock();
    List<Visit> sides = List.of(alone(Door.of(peterson.left())), alone(Door.of(peterson.right())));
    add(
        peterson,
        "exclusion",
        new RoomWorkload(2, true, worker -> sides.get(worker.id)),
        () -> isFree(peterson.left()) && isFree(peterson.right()));
  }

  private void keyed() {
    KeyedReadWriteLock<FragileKey> lock = new KeyedReadWriteLock<>(waiting);
    add(lock, "exclusion", PerKeyWorkload.of(lock), () -> lock.toString().contains("[0 keys"));

    KeyedSemaphore<FragileKey> hosts = new KeyedSemaphore<>(2, waiting);
    add(hosts, "2 permits", PerKeyWorkload.of(hosts), () -> hosts.toString().contains("[0 keys"));
  }

  private void otherLocks() {
    MorrisMutex morris = new MorrisMutex(waiting);
    addLock(
        morris,
        "default",
        true,
        Door.of(morris),
        morris::newCondition,
        () -> !morris.isLocked() && morris.getQueueLength() == 0);

    for (int passes : List.of(0, 3)) {
      KeyedLock<FragileKey> keyed = new KeyedLock<>(passes, waiting);
      add(
          keyed,
          passes + " passes",
          new KeyedWorkload(keyed),
          () -> keyed.toString().endsWith("[0 keys in use]"));
    }

    for (int capacity : List.of(2, 2 * pairs)) {
      GroupLock<FragileKey> groups = new GroupLock<>(capacity, waiting);
      Function<Worker, Visit> visits =
          worker -> {
            FragileKey group = new FragileKey(worker.below(3), worker.round().number());
            return new Visit(Door.of(groups.forGroup(group)), group.slot(), 1, capacity);
          };
      add(
          groups,
          "capacity " + capacity,
          new RoomWorkload(Workload.FEW_WORKERS, true, visits),
          () -> groups.getOccupancy() == 0 && groups.getQueueLength() == 0);
    }
  }

  private void semaphores() {
    FifoSemaphore counting = FifoSemaphore.bounded(3, waiting);
    Visit[] visits =
        IntStream.of(1, 1, 2, 3)
            .mapToObj(permits -> new Visit(Door.of(counting, permits), 0, permits, 3))
            .toArray(Visit[]::new);
    add(counting, "3 permits", RoomWorkload.of(true, visits), () -> isFull(counting, 3));

    FifoSemaphore mixed = FifoSemaphore.bounded(3, waiting);
    add(mixed, "futures and threads", new FutureWorkload(mixed), () -> isFull(mixed, 3));

    FifoSemaphore binary = new FifoSemaphore(1, waiting);
    addOrder(binary, Door.of(binary, 1), binary::getQueueLength, () -> isFull(binary, 1));

    FifoSemaphore room = FifoSemaphore.bounded(1, waiting);
    addLightswitch(Lightswitch.over(room, waiting), "over a semaphore", room);
    Lightswitch fragile =
        Lightswitch.of(fragile(room::acquireUninterruptibly), fragile(room::release), waiting);
    addLightswitch(fragile, "of actions", room);
  }

  private void addLightswitch(Lightswitch lightswitch, String variant, FifoSemaphore room) {
    Visit member = shared(Door.of(lightswitch));
    add(
        lightswitch,
        variant,
        RoomWorkload.of(false, member, member, alone(Door.of(room, 1))),
        () -> lightswitch.getOccupancy() == 0 && isFull(room, 1));
  }

  private void barriers() {
    for (int parties : crowded ? List.of(Workload.MAX_WORKERS) : List.of(2, 5)) {
      BarrierWorkload crossing = new BarrierWorkload(parties, waiting);
      Barrier barrier = crossing.barrier;
      add(
          barrier,
          parties + " parties",
          crossing,
          () -> !barrier.isBroken() && barrier.getNumberWaiting() == 0);
    }
    String roles = "ABC".repeat(2 * pairs / 3);
    // A role that a recipe needs twice has just two workers, or the last could be left alone.
    addRendezvous(Map.of('H', 2, 'O', 1), "HHO", false);
    addRendezvous(Map.of('A', 1, 'B', 1, 'C', 1), roles, false);
    addRendezvous(Map.of('A', 1, 'B', 1, 'C', 1), roles, true);
  }

  private void addRendezvous(Map<Character, Integer> recipe, String roles, boolean oneAtATime) {
    Rendezvous.Builder<Character> builder = Rendezvous.recipe(recipe);
    Rendezvous<Character, Long> rendezvous =
        (oneAtATime ? builder.oneGroupAtATime() : builder).build(waiting);
    add(
        rendezvous,
        new TreeMap<>(recipe) + (oneAtATime ? ", one group at a time" : ""),
        new RendezvousWorkload(rendezvous, roles, oneAtATime),
        () -> recipe.keySet().stream().allMatch(role -> rendezvous.getQueueLength(role) == 0));
  }

  private void monitors(boolean fair) {
    String mode = fair ? "fair" : "default";
    Monitor monitor = new Monitor(fair, waiting);
    BooleanSupplier idle = () -> !monitor.isOccupied() && !monitor.hasQueuedThreads();
    addLock(monitor, mode, fair, Door.of(monitor).twice(), monitor::newCondition, idle);
    add(monitor, mode + ", guards", new PipeWorkload(pairs, Mailbox.withGuards(monitor)), idle);

    HoareMonitor hoare = new HoareMonitor(fair, waiting);
    BooleanSupplier hoareIdle = () -> !hoare.isOccupied() && !hoare.hasQueuedThreads();
    add(hoare, mode, new PipeWorkload(pairs, Mailbox.withHandOff(hoare)), hoareIdle);
    if (fair) {
      addOrder(monitor, Door.of(monitor), monitor::getQueueLength, idle);
      addOrder(hoare, Door.of(hoare), hoare::getQueueLength, hoareIdle);
    }

    BoundedBuffer<Long> buffer = new BoundedBuffer<>(2, fair, waiting);
    Pipe pipe = new QueuePipe(buffer, 2, buffer::putUninterruptibly, buffer::takeUninterruptibly);
    add(buffer, mode, new PipeWorkload(pairs, pipe), () -> buffer.remainingCapacity() == 2);
    BoundedBuffer<Long> resized = new BoundedBuffer<>(2, fair, waiting);
    add(
        resized,
        mode + ", resized",
        new PipeWorkload(pairs, new ResizingPipe(resized)),
        resized::isEmpty);
  }

  private void channels() {
    WaitChannels<Object> channels = new WaitChannels<>(waiting);
    String unused = channels.toString();
    SleepLock lock = new SleepLock(waiting);
    add(
        channels,
        "default",
        new PipeWorkload(pairs, Mailbox.withChannels(channels, lock)),
        () -> !lock.isLocked() && channels.toString().equals(unused));
  }

  private void readWriteLocks() {
    for (boolean fair : List.of(false, true)) {
      SleepReadWriteLock lock = new SleepReadWriteLock(fair, waiting);
      addReadWrite(
          lock,
          fair ? "fair" : "default",
          true,
          lock.readLock(),
          lock.writeLock(),
          fair ? lock::getQueuedWriterThreads : List::of, // A newcomer may pass any of them.
          lock::hasQueuedThreads);
      SleepReadWriteLock upgraded = new SleepReadWriteLock(fair, waiting);
      add(
          upgraded,
          (fair ? "fair" : "default") + ", upgrades",
          new UpgradeWorkload(upgraded),
          () -> !upgraded.hasQueuedThreads() && isFree(upgraded.writeLock()));
    }
    PhaseFairReadWriteLock phases = new PhaseFairReadWriteLock(waiting);
    addReadWrite(
        phases,
        "default",
        true,
        phases.readLock(),
        phases.writeLock(),
        phases::getQueuedWriterThreads,
        phases::hasQueuedThreads);
    ReaderPriorityReadWriteLock readers = new ReaderPriorityReadWriteLock(waiting);
    addReadWrite(
        readers,
        "default",
        false,
        readers.readLock(),
        readers.writeLock(),
        readers::getQueuedWriterThreads,
        readers::hasQueuedThreads);
    WriterPriorityReadWriteLock writers = new WriterPriorityReadWriteLock(waiting);
    addReadWrite(
        writers,
        "default",
        false,
        writers.readLock(),
        writers.writeLock(),
        writers::getQueuedWriterThreads,
        writers::hasQueuedThreads);
  }

  private void addReadWrite(
      Object lock,
      String mode,
      boolean starvesNobody,
      HoldableLock readLock,
      HoldableLock writeLock,
      Supplier<Collection<Thread>> writersToWaitFor,
      BooleanSupplier hasQueue) {
    Door read = Door.of(readLock);
    Door write = Door.of(writeLock).inOrder(() -> writersToWaitFor.get().size());
    BooleanSupplier idle = () -> !hasQueue.getAsBoolean() && isFree(writeLock);
    add(
        lock,
        mode + ", exclusion",
        RoomWorkload.of(
            starvesNobody,
            shared(read),
            shared(read),
            shared(read.twice()),
            alone(write),
            shared(write.downgradingTo(read))),
        idle);
    add(
        lock,
        mode + ", conditions",
        new PipeWorkload(
            pairs, Mailbox.withConditions(Door.of(writeLock).twice(), writeLock::newCondition)),
        idle);
  }

  private void optimisticReaders() {
    SeqLock sequence = new SeqLock(waiting);
    add(
        sequence,
        "default",
        new SeqLockWorkload(sequence),
        () -> isFree(sequence.writeLock()) && sequence.validate(sequence.beginRead()));

    RcuWorkload versions = new RcuWorkload(waiting);
    add(versions.rcu, "default", versions, versions.rcu::trySynchronize);
  }

  private void rings() {
    for (boolean many : List.of(false, true)) {
      String mode = many ? "many-to-many" : "one-to-one";
      int ends = many ? pairs : 1;
      KFifo<Long> objects = many ? KFifo.manyToMany(2, waiting) : new KFifo<>(4, waiting);
      Pipe pipe =
          new QueuePipe(
              objects,
              objects.capacity(),
              objects::putUninterruptibly,
              objects::takeUninterruptibly);
      add(objects, mode, new PipeWorkload(ends, pipe), objects::isEmpty);

      RecordKFifo records =
          many ? RecordKFifo.manyToMany(64, waiting) : new RecordKFifo(64, waiting);
      add(records, mode, new PipeWorkload(ends, new RecordPipe(records)), records::isEmpty);

      ByteKFifo bytes = many ? ByteKFifo.manyToMany(4, waiting) : new ByteKFifo(16, waiting);
      add(bytes, mode, new PipeWorkload(1, new BytesPipe(bytes)), bytes::isEmpty);
    }
  }

  /** Adds an exclusive lock twice: on its own, and with its conditions. */
  private void addLock(
      Object lock,
      String mode,
      boolean starvesNobody,
      Door door,
      Supplier<TimedCondition> conditions,
      BooleanSupplier idle) {
    add(lock, mode + ", exclusion", RoomWorkload.of(starvesNobody, alone(door)), idle);
    add(
        lock,
        mode + ", conditions",
        new PipeWorkload(pairs, Mailbox.withConditions(door, conditions)),
        idle);
  }

  private void addOrder(Object lock, Door door, IntSupplier queueLength, BooleanSupplier idle) {
    add(lock, "fair, order", RoomWorkload.of(true, alone(door.inOrder(queueLength))), idle);
  }

  private void add(Object synchronizer, String variant, Workload workload, BooleanSupplier idle) {
    int workers = crowded && workload.takesACrowd() ? Workload.MAX_WORKERS : workload.workers();
    if (!crowded || workers > Workload.FEW_WORKERS) {
      String description = variant + ", " + waiting + ", " + workers + " workers";
      subjects.add(new Subject(synchronizer, description, workload, workers, idle));
    }
  }

  private static Runnable fragile(Runnable action) {
    return () -> {
      Worker.maybeThrow();
      action.run();
    };
  }

  private static boolean isFree(Lock lock) {
    boolean free = lock.tryLock();
    if (free) {
      lock.unlock();
    }
    return free;
  }

  private static boolean isFull(FifoSemaphore semaphore, int permits) {
    return semaphore.availablePermits() == permits && !semaphore.hasQueuedThreads();
  }
}
