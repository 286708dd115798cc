package dev.interlock.modelcheck.weak;

import java.util.Locale;

/**
 * How strongly an access or a fence orders. A volatile fence is a full one, a plain one is none.
 */
enum Mode {
  PLAIN,
  OPAQUE,
  LOAD_LOAD,
  STORE_STORE,
  ACQUIRE,
  RELEASE,
  ACQUIRE_RELEASE,
  VOLATILE;

  boolean acquires() {
    return this == ACQUIRE || this == ACQUIRE_RELEASE || this == VOLATILE;
  }

  boolean releases() {
    return this == RELEASE || this == ACQUIRE_RELEASE || this == VOLATILE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
