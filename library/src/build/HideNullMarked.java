import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Gives the annotations of packages class retention. Compilers and analyzers still read
 * {@code @NullMarked}, and jdeps no longer asks for the JSpecify jar.
 */
final class HideNullMarked {
  private HideNullMarked() {}

  /** Takes the directory of the classes. */
  public static void main(String[] args) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(args[0]))) {
      for (Path file : files.filter(path -> path.endsWith("package-info.class")).toList()) {
        // The two attributes have the same layout, so only the name in the constant pool changes.
        String bytes =
            Files.readString(file, ISO_8859_1)
                .replace(
                    constant("RuntimeVisibleAnnotations"), constant("RuntimeInvisibleAnnotations"));
        Files.writeString(file, bytes, ISO_8859_1);
      }
    }
  }

  /** Returns a CONSTANT_Utf8 entry: its tag, two bytes of length, and the text. */
  private static String constant(String text) {
    return "\1\0" + (char) text.length() + text;
  }
}
