package dev.interlock.internal.checked;

import java.util.ArrayList;
import java.util.List;

/** The pieces that reports are made of. */
final class Text {
  private static final int MOST_FRAMES = 16;
  private static final String ROOT = "dev.interlock.";
  private static final List<String> PACKAGES =
      List.of("internal.", "lock.", "monitor.", "readwrite.", "HoldableLock");

  private Text() {}

  /** Names a thread as the core's messages do. */
  @SuppressWarnings("deprecation") // Its successor, threadId(), is not in JDK 17.
  static String of(Thread thread) {
    return "thread \"" + thread.getName() + "\" #" + thread.getId();
  }

  /** Describes a user's object, even if its {@code toString} throws. */
  static String of(Object key) {
    String identity =
        key.getClass().getName() + "@" + Integer.toHexString(System.identityHashCode(key));
    return Holder.current().askKey(() -> String.valueOf(key), identity);
  }

  /** Prints a stack from the library method that the user called. Each line begins with a break. */
  static String stack(StackTraceElement[] stack) {
    StackTraceElement[] frames = tidy(stack);
    int first = 0;
    for (int i = 0; i < frames.length; i++) {
      String type = frames[i].getClassName();
      if (isLibrary(type)) {
        first = i;
      } else if (!type.startsWith("java.") && !type.startsWith("jdk.")) {
        break;
      }
    }
    StringBuilder text = new StringBuilder();
    int end = Math.min(frames.length, first + MOST_FRAMES);
    for (int i = first; i < end; i++) {
      text.append("\n      at ").append(frames[i]);
    }
    if (end < frames.length) {
      text.append("\n      ... ").append(frames.length - end).append(" more");
    }
    return text.toString();
  }

  /** Drops the hidden frames of lambdas, and the names of class loaders and modules. */
  private static StackTraceElement[] tidy(StackTraceElement[] stack) {
    List<StackTraceElement> frames = new ArrayList<>();
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName();
      if (!type.contains("/")) {
        frames.add(
            new StackTraceElement(
                type, frame.getMethodName(), frame.getFileName(), frame.getLineNumber()));
      }
    }
    return frames.toArray(new StackTraceElement[0]);
  }

  private static boolean isLibrary(String type) {
    if (type.startsWith(ROOT)) {
      for (String name : PACKAGES) {
        if (type.startsWith(name, ROOT.length())) {
          return true;
        }
      }
    }
    return false;
  }
}
