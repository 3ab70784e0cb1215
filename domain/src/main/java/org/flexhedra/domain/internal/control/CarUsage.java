package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;

/**
 * The record of the power that one car of a live site has drawn, and will draw if nothing changes.
 * Plans subtract it from the car's need. It starts from what the charger was told, and is corrected
 * by the charger's readings. Times are seconds since the epoch.
 *
 * @param drawn in order of time. Earlier stays under the same id come first
 * @param from when the present stay began to count
 * @param offsetKwh what it has taken beyond those pieces, at times that are not known
 * @param readAt when its meter was last read, or the same as {@code from}
 */
public record CarUsage(List<PowerSpan> drawn, long from, double offsetKwh, long readAt) {
  // A reading may be dated this far back, and is then compared with the exact pieces.
  private static final long LATEST_READING_SECONDS = 900;

  public static final CarUsage EMPTY = new CarUsage(List.of(), 0, 0, 0);

  /** The same car on a new stay. */
  public CarUsage restartedAt(long second) {
    return new CarUsage(drawing(second, List.of()).drawn, second, 0, second);
  }

  /** This usage with other pieces from a second on. */
  public CarUsage drawing(long second, List<PowerSpan> pieces) {
    List<PowerSpan> all = PowerSpan.between(drawn, Long.MIN_VALUE, second);
    PowerSpan.between(pieces, second, Long.MAX_VALUE)
        .forEach(piece -> PowerSpan.append(all, piece));
    return new CarUsage(all, from, offsetKwh, readAt);
  }

  /** This usage without what was only assumed of the stay before a second. */
  public CarUsage idleUntil(long second) {
    long start = Math.max(from, readAt);
    return second <= start || PowerSpan.between(drawn, start, second).isEmpty()
        ? this
        : new CarUsage(
            PowerSpan.replaced(drawn, new PowerSpan(start, second, 0)), from, offsetKwh, readAt);
  }

  /**
   * The net energy that the car has gained by a second. It is counted as the kWh at the charger
   * that would leave the car as full without any discharging.
   */
  public double keptKwh(long second, double efficiency) {
    return offsetKwh + keptKwh(PowerSpan.between(drawn, from, Math.max(from, second)), efficiency);
  }

  /** The net energy that some runs give a car, counted in the same way. */
  public static double keptKwh(List<PowerSpan> pieces, double efficiency) {
    double kwSeconds = 0;
    for (PowerSpan piece : pieces) {
      kwSeconds += piece.kwSeconds() / (piece.kw() < 0 ? efficiency * efficiency : 1);
    }
    return kwSeconds / 3600;
  }

  /** This usage, corrected so that the car has gained exactly this energy by a second. */
  public CarUsage keeping(long second, double kwh, double efficiency) {
    return new CarUsage(
        drawn, from, offsetKwh + kwh - keptKwh(second, efficiency), Math.max(from, second));
  }

  /**
   * This usage after a reading of the stay's total. What it charged since the last reading is
   * scaled to agree, as far as its power allows, so that the site's past load is corrected too.
   */
  public CarUsage metered(long second, double totalKwh, double maxKw) {
    long at = Math.max(from, second);
    double moreKwh = totalKwh - keptKwh(at, 1);
    List<PowerSpan> recent = PowerSpan.between(drawn, Math.min(readAt, at), at);
    double chargedKwh =
        recent.stream().mapToDouble(piece -> Math.max(0, piece.kwSeconds())).sum() / 3600;
    double factor = chargedKwh > 0 ? Math.max(0, 1 + moreKwh / chargedKwh) : 1;
    List<PowerSpan> all = PowerSpan.between(drawn, Long.MIN_VALUE, Math.min(readAt, at));
    recent.forEach(
        piece ->
            PowerSpan.append(
                all,
                new PowerSpan(
                    piece.start(),
                    piece.end(),
                    piece.kw() > 0 ? Math.min(maxKw, factor * piece.kw()) : piece.kw())));
    PowerSpan.between(drawn, at, Long.MAX_VALUE).forEach(piece -> PowerSpan.append(all, piece));
    return new CarUsage(all, from, offsetKwh, at).keeping(at, totalKwh, 1);
  }

  /**
   * This usage with a measured power in place of what was assumed for its time. Like powers within
   * five minutes are joined, so that frequent readings do not pile up.
   */
  public CarUsage measured(PowerSpan span) {
    long start = Math.max(from, span.start());
    if (span.end() <= start) {
      return this;
    }
    List<PowerSpan> lately =
        PowerSpan.withPauses(drawn, Math.max(from, Math.min(start, span.end() / 300 * 300)), start);
    PowerSpan last =
        lately.isEmpty() ? new PowerSpan(start, start, 0) : lately.get(lately.size() - 1);
    PowerSpan joined =
        Math.abs(last.kw() - span.kw()) <= 0.1 * Math.abs(span.kw())
            ? new PowerSpan(
                last.start(),
                span.end(),
                (last.kwSeconds() + span.kw() * (span.end() - start)) / (span.end() - last.start()))
            : new PowerSpan(start, span.end(), span.kw());
    return new CarUsage(PowerSpan.replaced(drawn, joined), from, offsetKwh, readAt);
  }

  /**
   * This usage with each finished step's pieces of one direction joined, and with none from before
   * {@code oldest}.
   */
  public CarUsage compacted(long oldest, Horizon ahead, double efficiency) {
    long start = ahead.startSecondOf(0);
    List<PowerSpan> all = new ArrayList<>();
    for (PowerSpan piece : PowerSpan.between(drawn, oldest, Long.MAX_VALUE)) {
      PowerSpan last = all.isEmpty() ? piece : all.get(all.size() - 1);
      boolean joins =
          !all.isEmpty()
              && piece.end() <= Math.min(start, Math.max(readAt, start - LATEST_READING_SECONDS))
              && last.start() >= from
              && last.kw() * piece.kw() > 0
              && Math.floorDiv(last.start() - start, ahead.stepSeconds())
                  == Math.floorDiv(piece.end() - 1 - start, ahead.stepSeconds());
      if (joins) {
        all.set(
            all.size() - 1,
            new PowerSpan(
                last.start(),
                piece.end(),
                (last.kwSeconds() + piece.kwSeconds()) / (piece.end() - last.start())));
      } else {
        all.add(piece);
      }
    }
    return new CarUsage(all, from, keptKwh(oldest, efficiency), readAt);
  }

  /** The share of a session's energy that is not lost, each way. */
  public static double efficiencyOf(Session session) {
    return session.battery().map(battery -> battery.efficiencyPercent() / 100).orElse(1.0);
  }

  /**
   * What a car will lack when it is to leave, or lacks at a later second. {@code laterKwh} is what
   * it can take after the end of its plan. Meters and chargers round, so a hundredth counts as
   * nothing.
   */
  public double shortKwh(Session session, long second, double laterKwh) {
    long departure = session.departure().getEpochSecond();
    double kwh =
        leastKeptKwh(session)
            - keptKwh(Math.max(second, departure), efficiencyOf(session))
            - Math.min(laterKwh, session.maxPowerKw() * Math.max(0, departure - second) / 3600);
    return !session.isStationary()
            && kwh > Math.max(Schedule.NEAR_KWH, session.minEnergyKwh() / 100)
        ? kwh
        : 0;
  }

  /**
   * Whether a car has its minimum by a second, if it takes {@code laterKwh} beyond this usage. A
   * car counts toward the reserve if that is so one call before it leaves.
   */
  public boolean hasMinimumBy(Session session, long second, double laterKwh) {
    return session.isStationary()
        || keptKwh(second, efficiencyOf(session)) + laterKwh
            >= leastKeptKwh(session) - Schedule.NEAR_KWH;
  }

  /**
   * What a car must have kept when it leaves. It is negative if the car may leave emptier, and a
   * vehicle's may be more than its battery holds.
   */
  public static double leastKeptKwh(Session session) {
    Battery ofVehicle = session.battery().filter(Battery::hasTrip).orElse(null);
    if (ofVehicle != null) {
      return (ofVehicle.socForTrip() - ofVehicle.soc()) * ofVehicle.kwhPerPercent();
    }
    return session
        .battery()
        .filter(battery -> session.canDischarge() && battery.targetSoc().isPresent())
        .map(
            battery ->
                battery.capacityKwh()
                    * (battery.targetSoc().getAsDouble() - battery.soc())
                    / battery.efficiencyPercent())
        .filter(kwh -> kwh < 0)
        .orElse(session.minEnergyKwh());
  }
}
