package dev.interlock.internal;

import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * A search tree of nodes with numbers, which may repeat. Each node also draws a random priority and
 * stands above all of lower priority, which keeps the tree about {@code 2 ln n} deep.
 *
 * <p>It suits a queue lock where a hash table does not: it never resizes, allocates nothing, and
 * has nothing left once its nodes have gone. {@link #add} and {@link #remove} make no calls, so a
 * stack overflow cannot leave them half done. It is not thread-safe.
 */
@SuppressWarnings({"unchecked", "serial"}) // Only an N is ever linked in, and none is serialized.
public class Treap<N extends Treap.Node> {
  private @Nullable Node root;
  private int random = System.identityHashCode(this);

  /** It is ownable so that thread dumps can show a thread as waiting for one. */
  public abstract static class Node extends AbstractOwnableSynchronizer {
    long number;
    private int priority;
    private @Nullable Node parent;
    private @Nullable Node left;
    private @Nullable Node right;

    Node() {}
  }

  Treap() {}

  /** Returns the first node whose number is at least this one, or null. */
  final @Nullable N ceiling(long number) {
    Node found = null;
    for (Node node = root; node != null; node = node.number < number ? node.right : node.left) {
      if (node.number >= number) {
        found = node;
      }
    }
    return (N) found;
  }

  /** Returns the node after this one, or null. */
  final @Nullable N next(Node from) {
    Node node = from.right;
    if (node != null) {
      while (node.left != null) {
        node = node.left;
      }
      return (N) node;
    }
    node = from;
    while (node.parent != null && node.parent.right == node) {
      node = node.parent;
    }
    return (N) node.parent;
  }

  /** Begins a binary search among the nodes of one number: returns the highest, or null. */
  final @Nullable N top(long number) {
    return highest(root, number);
  }

  /** Goes on with such a search, before or after the node that it has reached. */
  final @Nullable N below(Node node, boolean after) {
    return highest(after ? node.right : node.left, node.number);
  }

  private @Nullable N highest(@Nullable Node subtree, long number) {
    Node node = subtree;
    while (node != null && node.number != number) {
      node = node.number < number ? node.right : node.left;
    }
    return (N) node;
  }

  /**
   * Adds a node.
   *
   * @param neighbor where a binary search ended, or null to go behind all of the same number
   * @param after on which side of the neighbor it goes
   */
  final void add(Node node, @Nullable Node neighbor, boolean after) {
    Node parent = neighbor;
    boolean onRight = after;
    Node below = parent == null ? root : onRight ? parent.right : parent.left;
    while (below != null) {
      parent = below;
      onRight = parent.number <= node.number;
      below = onRight ? parent.right : parent.left;
    }
    random = random * 0x2C9277B5 + 1; // A linear congruential generator.
    node.priority = random;
    // Rotate it up from that leaf, past each ancestor of lower priority.
    while (parent != null && parent.priority < node.priority) {
      Node inner = onRight ? node.left : node.right;
      if (onRight) {
        parent.right = inner;
        node.left = parent;
      } else {
        parent.left = inner;
        node.right = parent;
      }
      if (inner != null) {
        inner.parent = parent;
      }
      Node above = parent.parent;
      onRight = above != null && above.right == parent;
      parent.parent = node;
      parent = above;
    }
    node.parent = parent;
    if (parent == null) {
      root = node;
    } else if (onRight) {
      parent.right = node;
    } else {
      parent.left = node;
    }
  }

  /** Takes out a node that is in the tree, by zipping its two subtrees together in its place. */
  public final void remove(Node node) {
    Node parent = node.parent;
    boolean onRight = parent != null && parent.right == node;
    Node before = node.left;
    Node after = node.right;
    node.parent = null;
    node.left = null;
    node.right = null;
    while (true) {
      boolean fromBefore = after == null || (before != null && before.priority > after.priority);
      Node higher = fromBefore ? before : after;
      if (parent == null) {
        root = higher;
      } else if (onRight) {
        parent.right = higher;
      } else {
        parent.left = higher;
      }
      if (higher != null) {
        higher.parent = parent;
      }
      if (before == null || after == null) {
        return;
      }
      parent = higher;
      onRight = fromBefore;
      if (fromBefore) {
        before = before.right;
      } else {
        after = after.left;
      }
    }
  }
}
