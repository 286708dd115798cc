package dev.interlock.textbook;

/**
 * The first thread in takes the room, and the last one out frees it. The name is Allen B. Downey's.
 *
 * @see <a href="../../../../../../guide/textbook/lightswitch.md">The manual</a>
 */
public final class Lightswitch {
  private final WeakSemaphore mutex = new WeakSemaphore(1);
  private final WeakSemaphore room;
  private int inside;

  public Lightswitch(WeakSemaphore room) {
    this.room = room;
  }

  public void enter() {
    mutex.acquire();
    inside++;
    if (inside == 1) {
      room.acquire(); // Keeps the mutex, so the others wait behind it.
    }
    mutex.release();
  }

  public void leave() {
    mutex.acquire();
    inside--;
    if (inside == 0) {
      room.release();
    }
    mutex.release();
  }
}
