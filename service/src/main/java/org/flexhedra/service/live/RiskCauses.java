package org.flexhedra.service.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.CircuitLoads;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.service.live.RiskCause.Kind;

/**
 * Explains, for the dashboard of a live fleet, why a car will not have the energy that it needs
 * when it leaves. It divides the missing energy between too short a stay, the charger's profile and
 * the power limits, and names the limits at fault. {@link BoardReader} makes one for each dashboard
 * that it builds.
 */
final class RiskCauses {
  private final Optional<CircuitLoads> loads;
  private final Map<String, TightLimit> findings;
  private final boolean isHard;
  private final long now;
  private final long planEnd;

  /** There are no {@code loads} if the policy's series cannot be laid on the horizon. */
  RiskCauses(
      Overview overview, Policy policy, Optional<CircuitLoads> loads, long now, long planEnd) {
    this.loads = loads;
    this.now = now;
    this.planEnd = planEnd;
    isHard = policy.settings.hardLimit();
    findings =
        overview.tightLimits().stream()
            .collect(Collectors.toMap(TightLimit::circuit, limit -> limit));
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
    double atBestKwh =
        car.usage().keptKwh(now, member.efficiency())
            + member.charged().maxPowerKw() * (departure - from) / 3600;
    double byTimeKwh = Math.max(0, session.minEnergyKwh() - atBestKwh);
    Schedule schedule = car.schedule();
    double byProfileKwh =
        schedule == null
            ? 0
            : schedule.plannedKwh(departure, member.efficiency())
                - car.usage().keptKwh(departure, member.efficiency());
    // A small part beside a large one is rounding, and would only distract.
    double leastKwh =
        Math.min(shortKwh / 4, Math.max(Schedule.NEAR_KWH, session.minEnergyKwh() / 100));
    List<RiskCause> causes = new ArrayList<>();
    if (shortKwh - byTimeKwh - byProfileKwh > leastKwh) {
      causes.addAll(limitsOf(member, from, departure));
    }
    if (byTimeKwh > leastKwh) {
      causes.add(RiskCause.of(Kind.TIME));
    }
    if (byProfileKwh > leastKwh) {
      causes.add(RiskCause.of(Kind.PROFILE));
    }
    return causes.isEmpty() ? List.of(RiskCause.of(Kind.SETTINGS)) : causes;
  }

  /** The limits above a car that the plan found too low during its stay, or else the tightest. */
  private List<RiskCause> limitsOf(Site.Member member, long from, long to) {
    if (loads.isEmpty()) {
      return List.of();
    }
    CircuitLoads site = loads.get();
    List<RiskCause> found =
        site.tree
            .pathUp(member.circuit())
            .boxed()
            .flatMap(circuit -> Stream.ofNullable(findings.get(site.tree.name(circuit))))
            .filter(limit -> limit.from() < to && limit.to() > from)
            .map(limit -> new RiskCause(Kind.LIMIT, limit.circuit(), limit))
            .toList();
    if (!found.isEmpty()) {
      return found;
    }
    // The steps' means show neither a full fuse within a step, nor the time after the plan.
    double enoughKw =
        isHard || to > planEnd ? Double.POSITIVE_INFINITY : member.charged().maxPowerKw();
    return site.tightest(member.circuit(), from, to, enoughKw).stream()
        .map(circuit -> new RiskCause(Kind.LIMIT, site.tree.name(circuit), null))
        .toList();
  }
}
