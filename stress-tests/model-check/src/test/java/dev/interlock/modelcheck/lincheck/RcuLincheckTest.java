package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.readwrite.Rcu;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Rcu")
public final class RcuLincheckTest {
  @Test
  @Tag("snapshot")
  @Tag("reclamation")
  @Tag("exclusion")
  @Tag("pin")
  void readsTheCurrentVersionBeforeItIsReclaimed() {
    Linearizability.check(Operations.class, Model.class);
  }

  private static final class Version {
    final int number;
    boolean reclaimed;

    Version(int number) {
      this.number = number;
    }

    int read() {
      if (reclaimed) {
        throw new IllegalStateException("reclaimed");
      }
      return number;
    }

    void reclaim() {
      read();
      reclaimed = true;
    }
  }

  public static final class Operations {
    private final Rcu<Version> rcu = new Rcu<>(new Version(0), Version::reclaim, Waiting.PARK);

    @Operation
    public int read() {
      return rcu.read(Version::read);
    }

    @Operation
    public int readPinned() {
      try (Rcu.Pin<Version> pin = rcu.pin()) {
        return pin.get().read();
      }
    }

    @Operation
    public void increment() {
      rcu.update(version -> new Version(version.read() + 1));
    }

    @Operation
    public void publish(@Param(gen = IntGen.class, conf = "10:12") int number) {
      rcu.publish(new Version(number));
    }
  }

  public static final class Model {
    private int current;

    public int read() {
      return current;
    }

    public int readPinned() {
      return current;
    }

    public void increment() {
      current++;
    }

    public void publish(int number) {
      current = number;
    }
  }
}
