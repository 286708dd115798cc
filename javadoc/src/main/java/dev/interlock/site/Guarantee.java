package dev.interlock.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One entry of a class comment's list of guarantees.
 *
 * @param family the class's package, under {@code dev.interlock}
 * @param type the class's simple name
 * @param id the name by which tests refer to the guarantee
 * @param title its heading
 */
record Guarantee(String family, String type, String id, String title) {
  private static final Pattern ENTRY = Pattern.compile("<dt id=\"([^\"]+)\">(.*)");

  /** Reads the guarantees of one source file. */
  static List<Guarantee> in(Path file) throws IOException {
    List<Guarantee> guarantees = new ArrayList<>();
    for (Matcher entry = ENTRY.matcher(Files.readString(file)); entry.find(); ) {
      String family = file.getName(file.getNameCount() - 2).toString();
      String title = entry.group(2).replaceAll("\\{@\\w+ #?([^}]*)}", "$1");
      guarantees.add(new Guarantee(family, Sources.typeOf(file), entry.group(1), title));
    }
    return guarantees;
  }
}
