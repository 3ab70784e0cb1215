package org.flexhedra.service.stations;

import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.jspecify.annotations.Nullable;

/**
 * What a charger has shown of itself over its connections. It is stored as JSON, so its fields must
 * keep their names.
 *
 * @param version of its last connection, or null if it has had none
 * @param said what it says that it accepts
 * @param found what it has accepted after rejecting the usual form, since its last boot
 * @param defaultKw the power of the last default profile that it accepted, or null if it has
 *     accepted none since its last boot or its last refusal of one
 */
public record Hardware(
    @Nullable OcppVersion version,
    Make make,
    Abilities said,
    Abilities found,
    @Nullable Double defaultKw,
    ChargerClock clock) {
  static final Hardware UNKNOWN =
      new Hardware(
          null,
          new Make("", "", ""),
          Abilities.UNKNOWN,
          Abilities.UNKNOWN,
          null,
          ChargerClock.RIGHT);

  /** The charger's own words, each empty if it gave none. */
  public record Make(String vendor, String model, String firmware) {}

  Hardware speaking(OcppVersion other) {
    return new Hardware(other, make, said, found, defaultKw, clock);
  }

  /**
   * A boot may follow new firmware, a reset or a replacement, so no profile is counted on. Its
   * answer sets the clock.
   */
  Hardware bootedAs(Make other) {
    boolean isOtherModel = !make.equals(UNKNOWN.make) && !make.equals(other);
    return new Hardware(
        version,
        other,
        isOtherModel ? Abilities.UNKNOWN : said,
        Abilities.UNKNOWN,
        null,
        ChargerClock.RIGHT);
  }

  Hardware saying(Abilities other) {
    return new Hardware(version, make, other.or(said), found, defaultKw, clock);
  }

  Hardware foundToAccept(Abilities other) {
    return new Hardware(version, make, said, other.or(found), defaultKw, clock);
  }

  Hardware holdingDefault(@Nullable Double kw) {
    return new Hardware(version, make, said, found, kw, clock);
  }

  Hardware with(ChargerClock other) {
    return new Hardware(version, make, said, found, defaultKw, other);
  }
}
