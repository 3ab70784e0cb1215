package org.flexhedra.service.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import org.flexhedra.domain.internal.Digests;

/**
 * Makes, hashes and compares the service's secrets, such as API keys and browsers' sign-in tokens.
 * A secret has 256 random bits, so a fast hash is enough to store it safely.
 */
public final class Secrets {
  private Secrets() {}

  /** A new key or token. */
  public static String random() {
    byte[] bytes = new byte[32];
    new SecureRandom().nextBytes(bytes);
    return spelled(bytes);
  }

  /** A key that is the same for the same secret and occasion, and that nobody else can work out. */
  public static String derived(String secret, String occasion) {
    return spelled(Digests.sha256().digest((hash(occasion) + secret).getBytes(UTF_8)));
  }

  private static String spelled(byte[] bytes) {
    return "fxh_" + Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /** What is stored in a secret's place. */
  public static String hash(String secret) {
    return hash(secret.getBytes(UTF_8));
  }

  /** The hash of some bytes. */
  public static String hash(byte[] bytes) {
    return Digests.hex(bytes);
  }

  /** Compares in constant time, so that the timing reveals nothing of a secret. */
  public static boolean same(String one, String other) {
    return MessageDigest.isEqual(one.getBytes(UTF_8), other.getBytes(UTF_8));
  }
}
