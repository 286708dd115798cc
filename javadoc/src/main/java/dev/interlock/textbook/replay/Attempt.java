package dev.interlock.textbook.replay;

import dev.interlock.textbook.ConditionVariable;
import dev.interlock.textbook.Mailbox;
import dev.interlock.textbook.PetersonLock;
import dev.interlock.textbook.SleepLock;
import dev.interlock.textbook.TwoTurnstileBarrier;
import dev.interlock.textbook.machine.Program;
import dev.interlock.textbook.machine.Search;
import dev.interlock.textbook.wrong.IfForWhileMailbox;
import dev.interlock.textbook.wrong.LappedBarrier;
import dev.interlock.textbook.wrong.LostWakeupLock;
import dev.interlock.textbook.wrong.StolenSignalCondition;
import dev.interlock.textbook.wrong.SwappedPetersonLock;
import java.util.List;
import java.util.function.Consumer;

/** One program, set up with a wrong attempt and with its right form. */
record Attempt(String name, Consumer<Program> wrong, Consumer<Program> right) {
  static final int PREEMPTIONS = 2;

  static final List<Attempt> ALL =
      List.of(
          new Attempt(
              "lost-wakeup",
              program -> {
                var lock = program.showing(new LostWakeupLock());
                Programs.exclusion(program, 2, 1, me -> lock.lock(), me -> lock.unlock());
              },
              program -> {
                var lock = program.showing(new SleepLock());
                Programs.exclusion(program, 2, 1, me -> lock.lock(), me -> lock.unlock());
              }),
          new Attempt(
              "lapped-barrier",
              program -> {
                program.trustSpinLocks();
                var barrier = program.showing(new LappedBarrier(2));
                Programs.rounds(program, 2, 2, barrier::await);
              },
              program -> {
                program.trustSpinLocks();
                var barrier = program.showing(new TwoTurnstileBarrier(2));
                Programs.rounds(program, 2, 2, barrier::await);
              }),
          new Attempt(
              "swapped-peterson",
              program -> {
                var lock = program.showing(new SwappedPetersonLock());
                Programs.exclusion(program, 2, 1, lock::lock, lock::unlock);
              },
              program -> {
                var lock = program.showing(new PetersonLock());
                Programs.exclusion(program, 2, 1, lock::lock, lock::unlock);
              }),
          new Attempt(
              "if-for-while",
              program -> {
                program.trustSpinLocks();
                var mailbox = program.showing(new IfForWhileMailbox<Integer>());
                Programs.delivery(program, mailbox::put, mailbox::take);
              },
              program -> {
                program.trustSpinLocks();
                var mailbox = program.showing(new Mailbox<Integer>());
                Programs.delivery(program, mailbox::put, mailbox::take);
              }),
          new Attempt(
              "stolen-signal",
              program -> {
                program.trustSpinLocks();
                var lock = new SleepLock();
                var condition = program.showing(new StolenSignalCondition(lock));
                Programs.conversation(program, lock, condition::await, condition::signal);
              },
              program -> {
                program.trustSpinLocks();
                var lock = new SleepLock();
                var condition = program.showing(new ConditionVariable(lock));
                Programs.conversation(program, lock, condition::await, condition::signal);
              }));

  /** Finds a schedule that breaks the wrong attempt, and draws it. */
  List<String> draw() {
    return Search.draw(wrong, Search.explore(wrong, PREEMPTIONS).failure().orElseThrow().again());
  }
}
