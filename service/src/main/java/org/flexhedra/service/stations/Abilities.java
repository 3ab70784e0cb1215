package org.flexhedra.service.stations;

import org.flexhedra.application.ProfileRequest;
import org.jspecify.annotations.Nullable;

/**
 * Which profiles a charger accepts. A value is null where that is not known. It is stored as JSON,
 * so its fields must keep their names.
 *
 * @param unit the only unit that it takes. It is null too if the charger takes both
 * @param maxPeriods the most periods in one profile
 * @param relative whether it follows only profiles whose times count from the start of the
 *     transaction. The service also finds that out by itself, when an absolute profile is rejected
 */
public record Abilities(
    ProfileRequest.@Nullable Unit unit, @Nullable Integer maxPeriods, @Nullable Boolean relative) {
  public static final Abilities UNKNOWN = new Abilities(null, null, null);

  /** These abilities, with those of {@code others} where these are not known. */
  public Abilities or(Abilities others) {
    return new Abilities(
        unit != null ? unit : others.unit,
        maxPeriods != null ? maxPeriods : others.maxPeriods,
        relative != null ? relative : others.relative);
  }
}
