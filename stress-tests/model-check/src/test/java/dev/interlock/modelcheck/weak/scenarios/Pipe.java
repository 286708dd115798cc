package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.BlockingQueue;

/** Carries small positive numbers, whatever it really holds. */
interface Pipe {
  /** Returns whether it went in. */
  boolean put(int number, Form form) throws Exception;

  /** Returns 0 if it gave up. */
  int take(Form form) throws Exception;

  static Pipe of(BlockingQueue<Data> queue) {
    return new Pipe() {
      @Override
      public boolean put(int number, Form form) throws InterruptedException {
        Data data = new Data(number);
        if (form == Form.TRY || form == Form.TIMED) {
          return form == Form.TRY
              ? queue.offer(data)
              : queue.offer(data, shortTime().toNanos(), NANOSECONDS);
        }
        queue.put(data);
        return true;
      }

      @Override
      public int take(Form form) throws InterruptedException {
        Data data =
            switch (form) {
              case TRY -> queue.poll();
              case TIMED -> queue.poll(shortTime().toNanos(), NANOSECONDS);
              case INTERRUPTIBLE, UNINTERRUPTIBLE -> queue.take();
            };
        return data == null ? 0 : data.value;
      }
    };
  }
}
