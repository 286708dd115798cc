package dev.interlock.modelcheck.weak;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Replaces {@code AbstractOwnableSynchronizer}, whose plain field the checker could not reach. The
 * calls to its two methods become accesses to this one.
 */
@SuppressWarnings("serial") // Never written to a stream.
public abstract class Ownable implements Serializable {
  public transient @Nullable Thread owner;

  protected Ownable() {}
}
