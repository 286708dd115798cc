package dev.interlock.modelcheck.weak;

import java.lang.reflect.Field;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A field of a rewritten class.
 *
 * @param name such as {@code Mutex.taken}
 * @param number tells it from the other fields of an object
 * @param racy whether some access to it is a deliberate race
 */
record Variable(Field field, String name, int number, boolean racy) {
  private static final Map<Field, Variable> ALL = new ConcurrentHashMap<>();

  static synchronized Variable of(Field field) {
    field.setAccessible(true);
    String name = nameOf(field);
    int number = ALL.size();
    return ALL.computeIfAbsent(field, f -> new Variable(f, name, number, RacyReads.names(name)));
  }

  static String nameOf(Field field) {
    return shortName(field.getDeclaringClass().getName()) + "." + field.getName();
  }

  /** Drops a class's package, and the classes around it unless it is anonymous. */
  static String shortName(String className) {
    return className.replaceAll(".*[./](.*\\$(?=\\D))?", "");
  }

  /** Finds a field that a class declares or inherits. */
  static Field find(Class<?> type, String name) {
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          return field;
        }
      }
    }
    try {
      return type.getField(name); // An interface's constant.
    } catch (NoSuchFieldException e) {
      throw new LinkageError(type + " has no field " + name, e);
    }
  }
}
