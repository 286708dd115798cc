package dev.interlock.faults;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One deliberate mistake in one file of the library.
 *
 * @param name what the command line and the results call it
 * @param breaks what a user would suffer
 * @param file the source file, from {@code dev/interlock} on
 * @param tests the tests to try, in order
 * @param survives why no test is expected to catch it, or null if one is
 * @param before the text to find, whatever its indentation and line breaks
 * @param after the text to put in its place
 */
record Fault(
    String name,
    String breaks,
    String file,
    List<Selector> tests,
    @Nullable String survives,
    String before,
    String after) {

  /** Returns the source with the fault in it. The text to find must occur exactly once. */
  String applyTo(String source) throws NoVerdict {
    String words =
        Pattern.compile("\\s+")
            .splitAsStream(before.strip())
            .map(Pattern::quote)
            .collect(joining("\\s+"));
    Matcher matcher = Pattern.compile(words).matcher(source);
    long places = matcher.results().count();
    if (places != 1) {
      throw new NoVerdict("it no longer applies: its text occurs " + places + " times in " + file);
    }
    return matcher.replaceFirst(Matcher.quoteReplacement(after));
  }
}
