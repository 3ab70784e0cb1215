package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;

/**
 * Follows how full a car's battery is in live operation and in replays: within a stay, across a
 * vehicle's trip, and along its true charging curve. A car's <em>kept</em> kWh are what it has
 * gained since its arrival, counted at the charger.
 */
public final class BatteryLevels {
  // A run's power has six decimals, and a method's answer has errors of about that size.
  private static final double ROUNDING_KW = 1e-3;
  private static final double ROUNDING_PERCENT = 1e-3;
  private static final long SLICE_SECONDS = 60;
  private static final long TICK_SECONDS = 5;

  private BatteryLevels() {}

  /** Whether a session is a stay of a vehicle that makes trips. */
  public static boolean hasTrip(Session session) {
    return session.battery().filter(Battery::hasTrip).isPresent();
  }

  public static boolean hasCurve(Session session) {
    return session.battery().flatMap(Battery::chargingCurve).isPresent();
  }

  public static double socAfter(Battery battery, double keptKwh) {
    return Math.max(0, Math.min(100, battery.soc() + keptKwh / battery.kwhPerPercent()));
  }

  /** The kWh in a vehicle's battery after its trip, if it kept some kWh in its stay. */
  public static double kwhAfterTrip(Battery battery, double keptKwh) {
    return StateOfCharge.kwhAfterTrip(battery, socAfter(battery, keptKwh));
  }

  /**
   * A session that starts from where its car stands after keeping some kWh. Its stated energies
   * stay as they are.
   */
  public static Session startingAfter(Session session, double keptKwh) {
    return session
        .battery()
        .filter(battery -> keptKwh != 0)
        .map(battery -> session.toBuilder().detail(Detail.SOC, socAfter(battery, keptKwh)).build())
        .orElse(session);
  }

  /** A session whose car only takes an energy, at any power up to its maximum. */
  public static Session.Builder withoutBattery(Session session) {
    Session.Builder plain = session.toBuilder();
    if (session.battery().isPresent()) {
      Detail.OF_A_BATTERY.forEach(column -> plain.detail(column, null));
      plain.detail(Detail.TRIP_KWH, null);
    }
    return plain;
  }

  /**
   * A session whose car makes no trip and gives nothing back. It keeps its battery only for its
   * curve, and still needs its energies.
   */
  public static Session.Builder withOnlyItsCurve(Session session) {
    return !hasCurve(session)
        ? withoutBattery(session)
        : session.toBuilder()
            .detail(Detail.TRIP_KWH, null)
            .detail(Detail.MAX_DISCHARGE_KW, null)
            .detail(Detail.TARGET_SOC, null);
  }

  /**
   * The power that a car's curve surely lets through, if its state of charge may be off by a
   * percent. It is infinite with no curve.
   */
  public static double sureKw(Session session, double fromKeptKwh, double toKeptKwh) {
    return session
        .battery()
        .flatMap(
            battery ->
                battery
                    .chargingCurve()
                    .map(
                        curve ->
                            curve.leastKw(
                                socAfter(battery, fromKeptKwh) - 1,
                                socAfter(battery, toKeptKwh) + 1)))
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * The most that a car can take between two seconds, on its charger and along its curve, if its
   * battery has room.
   */
  public static double mostKwh(Session session, double keptKwh, PowerSpan limit) {
    return limit.seconds() <= 0 ? 0 : PowerSpan.kwhOf(underCurve(session, keptKwh, limit));
  }

  /**
   * What a car draws under a constant limit, if its battery has room. Where its curve slows it,
   * that is the mean of each minute.
   */
  public static List<PowerSpan> underCurve(Session session, double keptKwh, PowerSpan limit) {
    Battery battery = session.battery().orElse(null);
    ChargingCurve curve = battery == null ? null : battery.chargingCurve().orElse(null);
    if (battery == null || curve == null || limit.kw() <= 0) {
      return List.of(limit);
    }
    double percentPerKwSecond = 1 / (3600 * battery.kwhPerPercent());
    double soc = socAfter(battery, keptKwh);
    List<PowerSpan> drawn = new ArrayList<>();
    for (long from = limit.start(), to; from < limit.end(); from = to) {
      double endSoc = soc + limit.kw() * (limit.end() - from) * percentPerKwSecond;
      double leastKw =
          curve.leastKw(
              Math.min(endSoc, soc + ROUNDING_PERCENT), Math.max(soc, endSoc - ROUNDING_PERCENT));
      if (leastKw >= limit.kw() - ROUNDING_KW || soc >= 100 || curve.kwAt(soc) < ROUNDING_KW) {
        PowerSpan.append(
            drawn,
            new PowerSpan(
                from,
                limit.end(),
                Math.min(
                    limit.kw(),
                    leastKw >= limit.kw() - ROUNDING_KW ? limit.kw() : curve.kwAt(soc))));
        break;
      }
      to = Math.min(limit.end(), (Math.floorDiv(from, SLICE_SECONDS) + 1) * SLICE_SECONDS);
      double kwSeconds = 0;
      for (long tick = from; tick < to; tick += TICK_SECONDS) {
        long seconds = Math.min(TICK_SECONDS, to - tick);
        double middleSoc =
            soc + Math.min(limit.kw(), curve.kwAt(soc)) * seconds / 2 * percentPerKwSecond;
        double kw = Math.min(limit.kw(), curve.kwAt(middleSoc));
        kwSeconds += kw * seconds;
        soc += kw * seconds * percentPerKwSecond;
      }
      PowerSpan.append(drawn, new PowerSpan(from, to, kwSeconds / (to - from)));
    }
    return drawn;
  }
}
