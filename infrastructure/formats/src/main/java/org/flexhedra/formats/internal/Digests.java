package org.flexhedra.formats.internal;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The hash that Flexhedra uses. */
public final class Digests {
  private Digests() {}

  /** A new SHA-256, which every Java has. */
  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
