package dev.interlock.stress.litmus;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.lang.invoke.VarHandle;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * Shows what a write barrier and a read barrier are for. One thread writes a message and then a
 * flag; the other reads the flag and then the message. A ring's element and its index are such a
 * pair.
 */
public final class MessageLitmus {
  private MessageLitmus() {}

  /** Without fences the compiler may swap either pair of accesses, even where the CPU would not. */
  @JCStressTest
  @Description("Message passing with plain accesses")
  @Outcome(id = "1, 0", expect = ACCEPTABLE_INTERESTING, desc = "The flag, without the message.")
  @Outcome(
      id = {"0, 0", "0, 1", "1, 1"},
      expect = ACCEPTABLE,
      desc = "In order.")
  @State
  public static class Plain {
    private int message;
    private int flag;

    @Actor
    public void sender() {
      message = 1;
      flag = 1;
    }

    @Actor
    public void receiver(II_Result result) {
      result.r1 = flag;
      result.r2 = message;
    }
  }

  /** With the kernel's {@code wmb} and {@code rmb}, the flag brings the message. */
  @JCStressTest
  @Description("Message passing with fences")
  @Outcome(id = "1, 0", expect = FORBIDDEN, desc = "The flag, without the message.")
  @Outcome(
      id = {"0, 0", "0, 1", "1, 1"},
      expect = ACCEPTABLE,
      desc = "In order.")
  @State
  public static class Fenced {
    private int message;
    private int flag;

    @Actor
    public void sender() {
      message = 1;
      VarHandle.storeStoreFence();
      flag = 1;
    }

    @Actor
    public void receiver(II_Result result) {
      result.r1 = flag;
      VarHandle.loadLoadFence();
      result.r2 = message;
    }
  }
}
