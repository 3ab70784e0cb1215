package org.flexhedra.service.live;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.service.live.RiskCause.Kind;

/**
 * Explains, for the dashboard of a live fleet, why a car will not have the energy that it needs
 * when it leaves. It divides the missing energy between too short a stay, a charging curve, too
 * long a trip, a faulty charger, a slow car, the charger's profile and the power limits, and has
 * {@link LimitCauses} explain the last part. {@link BoardReader} makes one for each dashboard that
 * it builds.
 */
final class RiskCauses {
  private final Policy policy;
  private final Optional<LimitCauses> limits;
  private final long now;

  /** There are no {@code limits} if the policy's series cannot be laid on the horizon. */
  RiskCauses(Policy policy, Optional<LimitCauses> limits, long now) {
    this.policy = policy;
    this.limits = limits;
    this.now = now;
  }

  /**
   * Each cause accounts for a part of what the car will lack. A car that is not at risk has none.
   */
  List<RiskCause> of(Site.Member member, LiveCar car) {
    Session session = member.session();
    long from = Math.max(now, session.arrival().getEpochSecond());
    long departure = session.departure().getEpochSecond();
    double shortKwh = car.shortKwh(session, now);
    if (shortKwh == 0 || departure <= now) {
      return shortKwh == 0 ? List.of() : List.of(RiskCause.of(Kind.OVERDUE));
    }
    double keptKwh = car.usage().keptKwh(now, member.efficiency());
    double neededKwh = session.minEnergyKwh() - keptKwh;
    DoubleUnaryOperator fitsKwh =
        kw -> BatteryLevels.mostKwh(session, keptKwh, new PowerSpan(from, departure, kw));
    double fullKw = member.charged().maxPowerKw();
    Map<Kind, Double> partsKwh = new EnumMap<>(Kind.class);
    double byTimeKwh = Math.max(0, neededKwh - fitsKwh.applyAsDouble(fullKw));
    double atFullPowerKwh = Math.max(0, neededKwh - fullKw * (departure - from) / 3600);
    double beyondBatteryKwh = Math.max(0, CarUsage.leastKeptKwh(session) - session.minEnergyKwh());
    partsKwh.put(Kind.TRIP, beyondBatteryKwh);
    partsKwh.put(Kind.TIME, atFullPowerKwh);
    partsKwh.put(Kind.CURVE, byTimeKwh - atFullPowerKwh);
    if (car.charger().conditionAt(now, policy).isBooked) {
      partsKwh.put(Kind.CHARGER, shortKwh - byTimeKwh - beyondBatteryKwh);
    } else {
      partsKwh.put(
          Kind.SLOW,
          Math.max(0, neededKwh - fitsKwh.applyAsDouble(car.charger().uptake().expectedKw(fullKw)))
              - byTimeKwh);
      partsKwh.put(Kind.PROFILE, keptOutKwh(member, car, departure));
    }
    // A small part beside a large one is rounding, and would only distract.
    double leastKwh =
        Math.min(shortKwh / 4, Math.max(Schedule.NEAR_KWH, session.minEnergyKwh() / 100));
    List<RiskCause> causes = new ArrayList<>();
    if (shortKwh - partsKwh.values().stream().mapToDouble(kwh -> kwh).sum() > leastKwh) {
      limits.ifPresent(own -> causes.addAll(own.of(member, from, departure, leastKwh)));
    }
    partsKwh.forEach(
        (kind, kwh) -> {
          if (kwh > leastKwh) {
            causes.add(RiskCause.of(kind));
          }
        });
    return causes.isEmpty() ? List.of(RiskCause.of(Kind.SETTINGS)) : causes;
  }

  /** What the car would draw of its runs, and its charger's profile does not let through. */
  private double keptOutKwh(Site.Member member, LiveCar car, long departure) {
    Schedule schedule = car.schedule();
    if (schedule == null) {
      return 0;
    }
    List<PowerSpan> runs = PowerSpan.between(schedule.runs(), now, departure);
    double untakenKwh =
        PowerSpan.kwhOf(runs)
            - PowerSpan.kwhOf(PowerSpan.mapped(runs, car.charger().uptake()::expectedKw));
    return schedule.plannedKwh(departure, member.efficiency())
        - untakenKwh
        - car.usage().keptKwh(departure, member.efficiency());
  }
}
