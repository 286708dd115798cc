package dev.interlock.tour;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.interlock.ring.ByteKFifo;
import dev.interlock.ring.KFifo;
import dev.interlock.ring.RecordKFifo;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/** {@link KFifo}, {@link ByteKFifo} and {@link RecordKFifo}. */
final class RingStop implements Stop {
  private static final int SLOTS = 1024;
  private static final int ELEMENTS = 2_000_000;

  @Override
  public void visit(Narrator narrator) throws Exception {
    narrator.scene("One thread hands another 2,000,000 elements through 1,024 slots.");
    narrator.result("KFifo", "%.0f ms", timeTransfer(new KFifo<>(SLOTS)));
    narrator.result(
        "JDK ArrayBlockingQueue", "%.0f ms", timeTransfer(new ArrayBlockingQueue<>(SLOTS)));

    narrator.scene("A sentence is streamed through a pipe of 8 bytes, which is then closed.");
    narrator.result("ByteKFifo", "%s", stream("Every byte arrives, and then the end."));

    narrator.scene("Four records, one of them empty, pass through a ring of 16 bytes.");
    narrator.result("RecordKFifo", "%s", send(List.of("each", "", "arrives", "whole")));
  }

  private static double timeTransfer(BlockingQueue<String> queue) throws Exception {
    long start = System.nanoTime();
    Crew.start(
            2,
            member -> {
              for (int i = 0; i < ELEMENTS; i++) {
                if (member == 0) {
                  queue.put("element");
                } else {
                  queue.take();
                }
              }
            })
        .join();
    return Crew.millisSince(start);
  }

  private static String stream(String sentence) throws Exception {
    ByteKFifo pipe = new ByteKFifo(8);
    Crew writer =
        Crew.start(
            1,
            member -> {
              try (OutputStream out = pipe.outputStream()) {
                out.write(sentence.getBytes(UTF_8));
              }
            });
    String received = new String(pipe.inputStream().readAllBytes(), UTF_8);
    writer.join();
    return received;
  }

  private static List<String> send(List<String> words) throws Exception {
    RecordKFifo records = new RecordKFifo(16);
    Crew producer =
        Crew.start(
            1,
            member -> {
              for (String word : words) {
                records.put(word.getBytes(UTF_8));
              }
            });
    List<String> received = new ArrayList<>();
    while (received.size() < words.size()) {
      received.add('"' + new String(records.take(), UTF_8) + '"');
    }
    producer.join();
    return received;
  }
}
