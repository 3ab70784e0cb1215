package org.flexhedra.ocpp.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.jspecify.annotations.Nullable;

/** Reads the headers with which a charger asks to connect. */
public final class Handshake {
  private static final String BASIC = "Basic ";

  private Handshake() {}

  /** The first version that is known among the subprotocols that a charger offers. */
  public static Optional<OcppVersion> versionOf(@Nullable String subprotocols) {
    return Stream.of(Objects.requireNonNullElse(subprotocols, "").split(",", -1))
        .flatMap(
            offered ->
                Stream.of(OcppVersion.values())
                    .filter(version -> offered.strip().equals("ocpp" + version)))
        .findFirst();
  }

  /**
   * The password in an Authorization header. It is bytes, as that of OCPP 1.6 need be no text. It
   * is empty unless the user's name is the station's, which may itself have a colon.
   */
  public static byte[] passwordOf(@Nullable String authorization, String station) {
    if (authorization == null || !authorization.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
      return new byte[0];
    }
    try {
      byte[] given = Base64.getDecoder().decode(authorization.substring(BASIC.length()).strip());
      byte[] name = (station + ":").getBytes(UTF_8);
      return given.length >= name.length
              && Arrays.equals(given, 0, name.length, name, 0, name.length)
          ? Arrays.copyOfRange(given, name.length, given.length)
          : new byte[0];
    } catch (IllegalArgumentException noBase64) {
      return new byte[0];
    }
  }
}
