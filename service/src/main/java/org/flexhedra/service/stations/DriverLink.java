package org.flexhedra.service.stations;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The part of an address that lets a driver in to one connector's page. It is short, so that its QR
 * code is easy to scan.
 *
 * @param station the station's key
 * @param secret 122 random bits, which also tell the connector
 */
record DriverLink(UUID station, UUID secret) {
  private static final Pattern WRITTEN = Pattern.compile("[A-Za-z0-9_-]{43}");

  static Optional<DriverLink> parse(String text) {
    if (!WRITTEN.matcher(text).matches()) {
      return Optional.empty();
    }
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getUrlDecoder().decode(text));
    return Optional.of(
        new DriverLink(
            new UUID(bytes.getLong(), bytes.getLong()),
            new UUID(bytes.getLong(), bytes.getLong())));
  }

  @Override
  public String toString() {
    ByteBuffer bytes = ByteBuffer.allocate(32);
    for (UUID part : List.of(station, secret)) {
      bytes.putLong(part.getMostSignificantBits()).putLong(part.getLeastSignificantBits());
    }
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.array());
  }
}
