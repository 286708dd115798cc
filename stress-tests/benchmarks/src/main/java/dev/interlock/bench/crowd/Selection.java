package dev.interlock.bench.crowd;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a run of the crowd benchmark measures, and for how long. */
public final class Selection {
  /** The options that {@link #set} takes. */
  public static final Set<String> OPTIONS =
      Set.of("--group", "--class", "--threads", "--load", "--capacity", "--stretch");

  private final List<String> settings = new ArrayList<>();
  private List<Group> groups = Group.ALL;
  private List<String> classes = classNames();
  private List<Point> points = List.of(Point.values());
  private List<Load> loads = List.of(Load.values());
  private int capacity = 1024;
  private double stretch = 1;

  /** Selects everything. */
  public Selection() {}

  /** Reads what {@link #toString} wrote. */
  static Selection parse(String text) {
    Selection selection = new Selection();
    for (String setting : text.split(" ", -1)) {
      if (!setting.isEmpty()) {
        String[] pair = setting.split("=", 2);
        selection.set(pair[0], pair[1]);
      }
    }
    return selection;
  }

  /**
   * Applies one option of the command line.
   *
   * @throws IllegalArgumentException if the value is not one of the option's
   */
  public void set(String option, String value) {
    switch (option) {
      case "--group" -> groups = allNamed(value, Group.ALL);
      case "--class" -> classes = allNamed(value, classNames());
      case "--threads" -> points = allNamed(value, List.of(Point.values()));
      case "--load" -> loads = allNamed(value, List.of(Load.values()));
      case "--capacity" -> capacity = Integer.parseInt(value);
      case "--stretch" -> stretch = Double.parseDouble(value);
      default -> throw new IllegalArgumentException("Unknown option " + option);
    }
    if (capacity < 1 || !(stretch > 0 && Double.isFinite(stretch))) {
      throw new IllegalArgumentException(option + " must be above 0, not " + value);
    }
    settings.add(option + "=" + value.strip());
  }

  /** Narrows this to the short selection: the main classes, at the points that tell most. */
  public void shorten() {
    set("--group", "mutex,semaphore,rw1,rw10,queue");
    set("--threads", "2,8,64,256,v1000");
  }

  /** Returns the names that the options take, for {@code --list}. */
  public static String choices() {
    StringBuilder text = new StringBuilder();
    for (Group group : Group.ALL) {
      text.append("crowd        --group %s --class %s%n".formatted(group, commas(group.ours())));
    }
    return text
        + "crowd        --threads %s --load %s%n"
            .formatted(commas(List.of(Point.values())), commas(List.of(Load.values())));
  }

  /** Returns the groups in which a class is selected. */
  List<Group> groups() {
    return groups.stream().filter(group -> !ours(group).isEmpty()).toList();
  }

  List<Entrant> ours(Group group) {
    return group.ours().stream().filter(entrant -> classes.contains(entrant.name())).toList();
  }

  /** Returns the selected points that this JDK can run. */
  List<Point> points() {
    return points.stream().filter(Point::runsOnThisJdk).toList();
  }

  List<Load> loads() {
    return loads;
  }

  int capacity() {
    return capacity;
  }

  long windowMillis(Point point) {
    return Math.max(1, Math.round(point.windowMillis * stretch));
  }

  static <T> T named(String name, List<T> choices) {
    return choices.stream()
        .filter(choice -> choice.toString().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException(name + " is not one of " + commas(choices)));
  }

  private static <T> List<T> allNamed(String names, List<T> choices) {
    return Stream.of(names.split(",", -1)).map(name -> named(name, choices)).distinct().toList();
  }

  private static List<String> classNames() {
    return Group.ALL.stream()
        .flatMap(group -> group.ours().stream())
        .map(Entrant::name)
        .distinct()
        .toList();
  }

  private static String commas(List<?> choices) {
    return String.join(",", choices.stream().map(Object::toString).toList());
  }

  @Override
  public String toString() {
    return String.join(" ", settings);
  }
}
