package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.interlock.ring.RecordKFifo;
import org.junit.jupiter.api.Tag;

@Tag("RecordKFifo")
class RecordKFifoWeakTest extends RingScenarios {
  @Override
  Pipe newPipe(boolean shared) {
    int capacity = oneOf(8, 16);
    RecordKFifo fifo =
        shared
            ? RecordKFifo.manyToMany(capacity, anyWaiting())
            : new RecordKFifo(capacity, anyWaiting());
    return new Pipe() {
      @Override
      public boolean put(int number, Form form) throws InterruptedException {
        byte[] record = {(byte) number, (byte) -number, (byte) number};
        if (form == Form.TRY || form == Form.TIMED) {
          return form == Form.TRY ? fifo.offer(record) : fifo.offer(record, shortTime());
        }
        fifo.put(record);
        return true;
      }

      @Override
      public int take(Form form) throws InterruptedException {
        byte[] record =
            switch (form) {
              case TRY -> fifo.poll();
              case TIMED -> fifo.poll(shortTime());
              case INTERRUPTIBLE, UNINTERRUPTIBLE -> fifo.take();
            };
        if (record == null) {
          return 0;
        }
        assertArrayEquals(new byte[] {record[0], (byte) -record[0], record[0]}, record);
        return record[0];
      }
    };
  }
}
