package dev.interlock.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

/** Checks text that is meant for people, without fixing its wording. */
public final class Messages {
  private Messages() {}

  /** Asserts that the subject's {@code toString()} contains each of the parts. */
  public static void assertMentions(Object subject, String... parts) {
    String text = subject.toString();
    for (String part : parts) {
      assertTrue(text.contains(part), () -> "no mention of " + part + " in: " + text);
    }
  }
}
