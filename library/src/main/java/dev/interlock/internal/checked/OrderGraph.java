package dev.interlock.internal.checked;

import dev.interlock.diagnostics.Report;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which locks have been asked for while which were held. A new edge that closes a circle is a
 * deadlock that has not happened yet.
 *
 * <p>A node belongs to its lock, and points to later nodes weakly. An edge is only text. So the
 * graph keeps no lock, key, thread or class alive, and a lock's part of it goes with the lock.
 */
final class OrderGraph {
  /** A thread that holds thousands of locks would otherwise add millions of edges. */
  private static final int MOST_HELD_LOCKS = 16;

  /** Bounds the search for a circle of three or more locks. A circle of two needs no search. */
  private static final int MOST_LINKS_SEARCHED = 2_000;

  /** Protects all nodes. No user code runs under it. */
  private static final Object LOCK = new Object();

  private OrderGraph() {}

  /** A lock. */
  static final class Node {
    private final Map<Node, Link> later = new WeakHashMap<>(2);
  }

  /** The edges from one node to another: one for each way in which they can block, so four. */
  private static final class Link {
    final List<Edge> edges = new ArrayList<>(1);
    boolean reported;
  }

  /** The first time that a thread asked for one lock while it held another. */
  private record Edge(
      String thread,
      String held,
      boolean heldShared,
      String heldAt,
      String wanted,
      boolean passesReaders,
      String wantedAt) {

    static Edge of(Holding held, Holding wanted) {
      // Interned, because many edges share them.
      return new Edge(
          Text.of(held.holder.thread).intern(),
          held.describe().intern(),
          held.access.isShared(),
          held.site(),
          wanted.describe().intern(),
          wanted.access == Access.PASSING_READ,
          wanted.site());
    }

    /** Returns whether this edge's thread would wait for that of an edge out of its wanted lock. */
    boolean waitsFor(Edge next) {
      return !(passesReaders && next.heldShared);
    }
  }

  /** A chain of edges from the new one on, which ends at a node. */
  private record Path(@Nullable Path before, Edge last, Node end) {}

  /** Notes that a thread asks for a lock while it holds its others, and reports a circle. */
  static void check(Holding wanted) {
    Holder holder = wanted.holder;
    if (holder.reporting || holder.askingKey) {
      return;
    }
    int count = 0;
    for (Holding held = holder.newest; held != null && count < MOST_HELD_LOCKS; held = held.older) {
      if (held.resource != wanted.resource) {
        count++;
        Path circle = note(held, wanted);
        if (circle != null) {
          holder.report(new Report(Report.Kind.LOCK_ORDER, describe(circle)), /* mayFail= */ true);
        }
      }
    }
  }

  /** Adds an edge if it is new, and returns a circle through it that is yet to be reported. */
  private static @Nullable Path note(Holding held, Holding wanted) {
    Node from = held.resource.node();
    Node to = wanted.resource.node();
    if (isKnown(from, to, held.access, wanted.access)) {
      return null;
    }
    Edge edge = Edge.of(held, wanted); // Outside the lock: it may call a key's toString.
    synchronized (LOCK) {
      if (isKnown(from, to, held.access, wanted.access)) {
        return null;
      }
      Link link = from.later.get(to);
      if (link == null) {
        link = new Link();
        from.later.put(to, link);
      }
      link.edges.add(edge);
      Path circle = link.reported ? null : search(new Path(null, edge, to), from);
      if (circle != null) {
        link.reported = true;
        Link opposite = to.later.get(from);
        if (opposite != null) {
          opposite.reported = true;
        }
      }
      return circle;
    }
  }

  private static boolean isKnown(Node from, Node to, Access held, Access wanted) {
    synchronized (LOCK) {
      Link link = from.later.get(to);
      if (link != null) {
        for (Edge edge : link.edges) {
          if (edge.heldShared == held.isShared()
              && edge.passesReaders == (wanted == Access.PASSING_READ)) {
            return true;
          }
        }
      }
      return false;
    }
  }

  /**
   * Extends the new edge, breadth first, until it is back at the node that it left. It avoids links
   * that have been reported, or one wrong order would be reported again in every longer circle.
   */
  private static @Nullable Path search(Path start, Node home) {
    Queue<Path> paths = new ArrayDeque<>(List.of(start));
    Set<Node> reached = new HashSet<>(List.of(home, start.end));
    int budget = MOST_LINKS_SEARCHED;
    for (Path path = paths.poll(); path != null; path = paths.poll()) {
      Link back = path.end.later.get(home);
      for (Edge edge :
          back == null || (back.reported && path.before != null) ? List.<Edge>of() : back.edges) {
        if (path.last.waitsFor(edge) && edge.waitsFor(start.last)) {
          return new Path(path, edge, home);
        }
      }
      for (Map.Entry<Node, Link> link : path.end.later.entrySet()) {
        if (--budget < 0) {
          break;
        }
        Node next = link.getKey();
        for (Edge edge : link.getValue().edges) {
          if (!link.getValue().reported && path.last.waitsFor(edge) && reached.add(next)) {
            paths.add(new Path(path, edge, next));
          }
        }
      }
    }
    return null;
  }

  private static String describe(Path circle) {
    List<Edge> edges = new ArrayList<>();
    for (Path path = circle; path != null; path = path.before) {
      edges.add(0, path.last);
    }
    StringBuilder text =
        new StringBuilder("Locks are taken in opposite orders, which can deadlock.");
    for (int i = 0; i < edges.size(); i++) {
      Edge edge = edges.get(i);
      text.append(i == 0 ? "\n\nNow " : "\n\nEarlier ").append(edge.thread);
      text.append(i == 0 ? "\n  holds " : "\n  held ").append(edge.held);
      text.append(", taken").append(edge.heldAt);
      text.append(i == 0 ? "\n  and asks for " : "\n  and asked for ").append(edge.wanted);
      text.append(edge.wantedAt);
    }
    return text.toString();
  }
}
