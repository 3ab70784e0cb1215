package org.flexhedra.application.internal.control;

import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;

/**
 * The form in which one connected charger is sent its profiles.
 *
 * @param inAmps whether limits are in amperes, and not in watts
 * @param isRelative whether times count from the start of the transaction
 * @param lagSeconds how far the charger's clock is behind. Its profiles are dated by that clock
 */
public record ProfileShape(
    OcppVersion version, boolean inAmps, int maxPeriods, boolean isRelative, long lagSeconds) {
  /** This shape with relative times for absolute ones, or the other way round. */
  public ProfileShape withOtherTimes() {
    return new ProfileShape(version, inAmps, maxPeriods, !isRelative, lagSeconds);
  }

  public ProfileShape withOtherUnit() {
    return new ProfileShape(version, !inAmps, maxPeriods, isRelative, lagSeconds);
  }
}
