package org.flexhedra.application.internal.control;

import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Filters glitches out of the readings of a car's energy meter, so that one bad sample does not
 * make the car seem to need its energy again. Real meters dip for one sample, to 0 or to just below
 * their last value. So a reading that falls is believed only if the one before it fell too, as
 * after a reset or a correction.
 */
public final class MeterReading {
  // More than a car's battery holds.
  private static final double SPARE_KWH = 200;

  // More than an AC charger gives.
  private static final double SPARE_KW = 50;

  /** An idle meter drifts, and may show this much below 0. Such a reading counts as 0. */
  static final double DRIFT_KWH = 0.5;

  private static final double ROUNDING_KWH = 1e-6;

  // A car may give back a little more than it was told to.
  private static final double DISCHARGE_MARGIN = 1.1;

  /** The car's usage after the reading. */
  final CarUsage usage;

  /** What the operator should know of the reading. It goes on from the words "The meter of ...". */
  final Optional<String> note;

  private final CarUsage before;
  private final boolean onlyCharges;
  private final long second;

  // The last reading that was followed, or 0 if there is none.
  private final double lastKwh;

  /**
   * Takes up a reading at a second.
   *
   * @param session none while the car's arrival has not come
   * @param previous the stay's reading before this one, whether it was followed or not
   */
  MeterReading(
      CarUsage before,
      Optional<Session> session,
      CarFacts.Value reading,
      Optional<CarFacts.Value> previous,
      long now) {
    this.before = before;
    onlyCharges = session.filter(Session::canDischarge).isEmpty();
    second = Math.min(now, reading.time() / 1000);
    lastKwh = before.keptKwh(before.readAt(), 1);
    double kwh = kwhOf(reading);
    boolean falls = previous.isPresent() && falls(kwh, second);
    boolean isHeld = falls && !confirms(previous.orElseThrow(), kwh);
    usage =
        isHeld ? before : before.metered(second, kwh, session.map(Session::maxPowerKw).orElse(0.0));
    note =
        falls && Math.abs(kwh - lastKwh) > Schedule.NEAR_KWH
            ? Optional.of(
                "went from "
                    + Numbers.roundedApart(lastKwh, kwh)
                    + " to "
                    + Numbers.roundedApart(kwh, lastKwh)
                    + (isHeld
                        ? " kWh. That reading was left out. If it is right, send it again with a"
                            + " later time."
                        : " kWh, by two readings in a row. The plan follows the meter. If it was"
                            + " reset, send the total for the whole stay."))
            : Optional.empty();
  }

  private double kwhOf(CarFacts.Value reading) {
    double kwh = Double.parseDouble(reading.text());
    return onlyCharges && kwh > -DRIFT_KWH ? Math.max(0, kwh) : kwh;
  }

  /** Whether a reading is below the last one, or is 0, and discharging does not explain that. */
  private boolean falls(double kwh, long at) {
    double givenBackKwh =
        -PowerSpan.kwhOf(
            PowerSpan.between(before.drawn(), before.readAt(), Math.max(before.readAt(), at))
                .stream()
                .filter(piece -> piece.kw() < 0)
                .toList());
    boolean dropsToZero =
        Math.abs(kwh) <= Schedule.NEAR_KWH
            && Math.abs(lastKwh) > DRIFT_KWH
            && Math.abs(before.keptKwh(at, 1)) > DRIFT_KWH;
    return dropsToZero || kwh < lastKwh - DISCHARGE_MARGIN * givenBackKwh - ROUNDING_KWH;
  }

  /** Whether the previous reading fell too, and the meter has counted on from there. */
  private boolean confirms(CarFacts.Value previous, double kwh) {
    double previousKwh = kwhOf(previous);
    boolean countsOn =
        onlyCharges
            ? kwh >= previousKwh - Schedule.NEAR_KWH
            : kwh != 0 || Math.abs(previousKwh) <= Schedule.NEAR_KWH;
    return countsOn && falls(previousKwh, Math.min(second, previous.time() / 1000));
  }

  /** A reading in Wh, or a meter's lifetime total, would stop a car without a word. */
  public static void requirePlausible(double kwh, Session session, String place) {
    if ((kwh <= -DRIFT_KWH && !session.canDischarge())
        || Math.abs(kwh) > 3 * session.energyKwh() + SPARE_KWH) {
      throw new InvalidInputException(
          place
              + EventField.CHARGED
              + ": "
              + Numbers.plain(kwh)
              + " cannot be what a car that wants "
              + Numbers.rounded(session.energyKwh())
              + " kWh has taken. Give the kWh since its arrival, not Wh or the meter's own total.");
    }
  }

  /** A power in watts would pass for a car that ignores its limit, and stop all the others. */
  public static void requirePlausiblePower(double kw, Session session, String place) {
    if (!isPlausiblePower(kw, session)) {
      throw new InvalidInputException(
          place
              + EventField.POWER
              + ": "
              + Numbers.plain(kw)
              + " cannot be what a car of "
              + Numbers.rounded(session.maxPowerKw())
              + " kW draws. Give kW, not watts, and correct its max_power_kw if that is wrong.");
    }
  }

  static boolean isPlausiblePower(double kw, Session session) {
    return (kw > -1 || session.canDischarge())
        && Math.abs(kw) <= 4 * session.maxPowerKw() + SPARE_KW;
  }
}
