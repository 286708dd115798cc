package dev.interlock.internal.jfr;

import java.util.List;

/** Defines the event. Users' tools know it and its fields by name, so the names must stay. */
final class WaitEventType {
  private WaitEventType() {}

  /** Registers the event, and returns its {@code EventFactory}. */
  static Object register() {
    try {
      List<Object> annotations =
          List.of(
              annotation("Name", "dev.interlock.Wait"),
              annotation("Label", "Interlock Wait"),
              annotation("Category", new String[] {"Interlock"}),
              annotation("Description", "A thread waited in a synchronizer"),
              annotation("Threshold", "20 ms"));
      return Jfr.type("EventFactory")
          .getMethod("create", List.class, List.class)
          .invoke(null, annotations, fields());
    } catch (ReflectiveOperationException e) {
      throw Jfr.failure(e);
    }
  }

  /** Returns the fields, in the order in which {@link WaitEvent#record} sets them. */
  private static List<Object> fields() throws ReflectiveOperationException {
    return List.of(
        field(
            String.class, "synchronizer", "Synchronizer", "Its class, and its name if it has one"),
        field(String.class, "mode", "Mode", "What the thread waited for"),
        // Not a Thread, which the recorder loses if it ends before the event is written.
        field(
            String.class,
            "owner",
            "Owner",
            "The name of the thread that held the lock exclusively when the wait began"),
        field(
            long.class,
            "ownerId",
            "Owner Id",
            "The Java thread id of the owner, or 0 if there was none"),
        field(
            String.class,
            "outcome",
            "Outcome",
            "How the wait ended: granted, timed out, interrupted or failed"));
  }

  private static Object field(Class<?> type, String name, String label, String description)
      throws ReflectiveOperationException {
    List<Object> annotations =
        List.of(annotation("Label", label), annotation("Description", description));
    return Jfr.type("ValueDescriptor")
        .getConstructor(Class.class, String.class, List.class)
        .newInstance(type, name, annotations);
  }

  private static Object annotation(String type, Object value) throws ReflectiveOperationException {
    return Jfr.type("AnnotationElement")
        .getConstructor(Class.class, Object.class)
        .newInstance(Jfr.type(type), value);
  }
}
