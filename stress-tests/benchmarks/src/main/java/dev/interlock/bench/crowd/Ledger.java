package dev.interlock.bench.crowd;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The CSV of all runs into one directory. It only grows. A cell comes from the last run that
 * measured it, and so do its peers, so that no ratio spans two runs.
 */
final class Ledger {
  static final String FILE = "crowd.csv";
  private static final String NOTE = "# ";

  private record Place(String group, String entrant, Point point, Load load) {}

  private final Map<String, String> notes = new LinkedHashMap<>();
  private final Map<Place, String> lastRuns = new HashMap<>();
  private final Map<String, Map<Place, List<Sample>>> runs = new HashMap<>();

  /** Reads the lines of the file. */
  Ledger(List<String> lines) {
    for (String line : lines) {
      if (line.startsWith(NOTE)) {
        String[] pair = line.substring(NOTE.length()).split(" ", 2);
        notes.put(pair[0], pair[pair.length - 1]);
      } else if (!line.equals(Sample.HEADER) && !line.isBlank()) {
        add(Sample.parse(line));
      }
    }
  }

  /** Notes in the file on what, and how, a run is made. */
  static void begin(Path file, String run, String note) throws IOException {
    if (!Files.exists(file)) {
      Files.write(file, List.of(Sample.HEADER));
    }
    Files.write(file, List.of(NOTE + run + " " + note), APPEND);
  }

  /** Adds one round of some classes together with that of their peers. */
  static void append(Path file, List<Sample> samples) throws IOException {
    Files.write(file, samples.stream().map(Sample::csv).toList(), CREATE, APPEND);
  }

  private void add(Sample sample) {
    Place place = new Place(sample.group(), sample.entrant(), sample.point(), sample.load());
    lastRuns.put(place, sample.run());
    runs.computeIfAbsent(sample.run(), unused -> new HashMap<>())
        .computeIfAbsent(place, unused -> new ArrayList<>())
        .add(sample);
  }

  Optional<Cell> cell(Group group, Entrant entrant, Point point, Load load) {
    Place place = new Place(group.name(), entrant.name(), point, load);
    return Optional.ofNullable(lastRuns.get(place))
        .map(
            run ->
                new Cell(
                    rounds(run, place, entrant),
                    rounds(run, place, group.jdkDefault()),
                    rounds(run, place, group.jdkFair())))
        .filter(cell -> cell.jdkDefault().size() == cell.ours().size())
        .filter(cell -> cell.jdkFair().size() == cell.ours().size());
  }

  private List<Sample> rounds(String run, Place beside, Entrant entrant) {
    Place place = new Place(beside.group(), entrant.name(), beside.point(), beside.load());
    return runs.getOrDefault(run, Map.of()).getOrDefault(place, List.of());
  }

  /** Returns the notes of the runs from which some cell comes, oldest first. */
  List<String> notes() {
    return notes.entrySet().stream()
        .filter(note -> lastRuns.containsValue(note.getKey()))
        .map(Map.Entry::getValue)
        .distinct()
        .toList();
  }
}
