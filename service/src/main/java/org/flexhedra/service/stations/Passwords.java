package org.flexhedra.service.stations;

import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;
import org.flexhedra.service.accounts.Secrets;

/**
 * Makes and checks stations' passwords. One is 16 random bytes written as hex, which fits every
 * version of OCPP. That many bits need no slow hash.
 */
final class Passwords {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Passwords() {}

  static String random() {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /**
   * A charger sends the text that it was given. In OCPP 1.6 it may instead send the bytes that the
   * text spells.
   */
  static boolean matches(byte[] sent, String hash) {
    return Stream.of(
            new String(sent, StandardCharsets.ISO_8859_1).toLowerCase(Locale.ROOT),
            HexFormat.of().formatHex(sent))
        .anyMatch(password -> Secrets.same(Secrets.hash(password), hash));
  }
}
