package org.flexhedra.application.internal.control;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Adjusts a live site's plan for cars that draw less power than their chargers allow, so that they
 * are still ready in time. A car that is known to be slow is planned at the power that it uses.
 * Where the site has seen slow cars, one that has yet to show its speed starts early, in case it is
 * slow too.
 */
final class SlowCars {
  // A car that has charged for this long at full power has shown its speed.
  private static final double TELLING_HOURS = 5 / 60.0;
  // Cars that are nearly full draw very little, and must not make every new car hurry.
  private static final double LEAST_FEARED_SHARE = 0.5;

  private final Site site;
  // By car, the share of any limit that it draws, where the plan counts that draw. Under a hard
  // limit the plan counts the limit itself, as the car may speed up at any second.
  private final Map<String, Double> plannedShares = new HashMap<>();
  private final double fearedShare;

  SlowCars(Site site, List<Site.Member> members, Policy policy) {
    this.site = site;
    for (Site.Member member : policy.settings.hardLimit() ? List.<Site.Member>of() : members) {
      Uptake.Slowness slowness = uptakeOf(member).slowness();
      if (slowness != null && slowness.isProportional() && !member.session().canDischarge()) {
        plannedShares.put(member.id(), slowness.share());
      }
    }
    fearedShare =
        Math.max(
            LEAST_FEARED_SHARE,
            site.cars().stream()
                .map(car -> car.charger().uptake().slowness())
                .filter(Objects::nonNull)
                .mapToDouble(Uptake.Slowness::share)
                .average()
                .orElse(1));
  }

  private Uptake uptakeOf(Site.Member member) {
    return site.car(member.id()).charger().uptake();
  }

  /** A member's session, with no more power than its car is known to use. */
  Session sessionOf(Site.Member member) {
    Session session = member.charged();
    double share = plannedShares.getOrDefault(member.id(), 1.0);
    double usefulKw = share * uptakeOf(member).usefulKw(session);
    return usefulKw < session.maxPowerKw()
        ? CarWiring.withPhasesOf(
            session,
            session.toBuilder()
                .maxPowerKw(usefulKw)
                .statedMinPowerKw(share * session.statedMinPowerKw())
                .build())
        : session;
  }

  /**
   * The kWh to plan for each kWh that a car needs. Where the plan counts limits, a slow car needs
   * them for longer.
   */
  double plannedPerKwh(Site.Member member) {
    if (uptakeOf(member).slowness() == null || plannedShares.containsKey(member.id())) {
      return 1;
    }
    double limitKw = sessionOf(member).maxPowerKw();
    return limitKw / uptakeOf(member).expectedKw(limitKw);
  }

  /**
   * How much longer a car may take for some energy than its rated power needs, if it has yet to
   * show its speed.
   */
  long fearedDelaySeconds(Site.Member member, double keptKwh, double kwh) {
    double ratedKw = member.charged().maxPowerKw();
    return uptakeOf(member).slowness() != null || Math.max(0, keptKwh) >= TELLING_HOURS * ratedKw
        ? 0
        : (long) (3600 * kwh / ratedKw * (1 / fearedShare - 1));
  }

  /** By car, the limits that make it draw its planned runs. */
  Map<String, List<PowerSpan>> limitsFor(Map<String, List<PowerSpan>> planned) {
    Map<String, List<PowerSpan>> limits = new HashMap<>(planned);
    plannedShares.forEach(
        (id, share) ->
            limits.computeIfPresent(id, (same, runs) -> PowerSpan.mapped(runs, kw -> kw / share)));
    return limits;
  }

  /** A car's limits as the powers that a plan counts. */
  List<PowerSpan> asPlanned(String id, List<PowerSpan> limits) {
    Double share = plannedShares.get(id);
    return share == null ? limits : PowerSpan.mapped(limits, kw -> share * kw);
  }
}
