package org.flexhedra.application.internal.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.control.LimitGate;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;

/**
 * Works out what power is left for the cars that the controller can steer. It takes off the metered
 * load of the building, temporary limits, the headroom, and all that chargers which do not answer
 * may be drawing.
 */
public final class SiteConditions {
  /** By car, all that a plan depends on of each charger that does not simply do as it is told. */
  final Map<String, List<?>> oddChargers = new HashMap<>();

  /**
   * The cars whose chargers cannot be steered. All that they may be drawing is set aside for them.
   */
  final List<Site.Member> booked = new ArrayList<>();

  private final Site site;
  private final Policy policy;
  private final List<Site.Member> members;
  private final long now;

  private final Set<String> unplanned = new HashSet<>();

  public SiteConditions(Site site, Policy policy, List<Site.Member> members, long now) {
    this.site = site;
    this.policy = policy;
    this.members = members;
    this.now = now;
    for (Site.Member member : members) {
      ChargerState charger = site.car(member.id()).charger();
      ChargerState.Condition condition = charger.conditionAt(now, policy);
      if (condition.isBooked) {
        booked.add(member);
        oddChargers.put(
            member.id(),
            List.of(
                condition,
                charger.uptake().overdrawnKw(),
                charger.profiles().mayHaveNone(),
                charger.profiles().waitingSince()));
      } else if (condition == ChargerState.Condition.FULL) {
        oddChargers.put(member.id(), List.of(condition));
      } else if (charger.uptake().slowness() != null) {
        oddChargers.put(member.id(), List.of(charger.uptake().slowness()));
      }
      if (condition.isBooked || condition == ChargerState.Condition.FULL) {
        unplanned.add(member.id());
      }
    }
  }

  /** The members that a plan is made for. The others are full, or cannot be steered. */
  List<Site.Member> steered() {
    return unplanned.isEmpty()
        ? members
        : members.stream().filter(member -> !unplanned.contains(member.id())).toList();
  }

  boolean isBooked(String id) {
    return unplanned.contains(id) && site.car(id).charger().conditionAt(now, policy).isBooked;
  }

  /** A policy's goal on a horizon, with the site's measured load and its temporary limits. */
  public ReportedGoal reported(Goal goal, Horizon horizon) {
    return new ReportedGoal(goal, site.reports, horizon, now);
  }

  /**
   * The goal that the steered cars are planned for. It keeps the headroom free, and has the other
   * chargers' bookings as load.
   */
  Goal toPlan(ReportedGoal reported) {
    Goal goal = ReportedGoal.withLoads(reported.less(policy.keptFree), bookedLoads(member -> 1));
    for (int line = 0; line < SiteLimits.LINES; line++) {
      int own = line;
      goal =
          ReportedGoal.withUnevenLoads(
              goal,
              line,
              bookedLoads(member -> member.lineUse().shareOn(own, false) - 1.0 / SiteLimits.LINES));
    }
    return goal;
  }

  /** By circuit, the sum of some share of each booking. */
  private Map<Integer, List<PowerSpan>> bookedLoads(ToDoubleFunction<Site.Member> shareOf) {
    Map<Integer, List<PowerSpan>> loads = new HashMap<>();
    for (Site.Member member : booked) {
      double share = shareOf.applyAsDouble(member);
      if (share != 0) {
        // Discharging is not counted on, as it may stop.
        loads.merge(
            member.circuit(),
            PowerSpan.mapped(
                Bookings.mostOf(site.car(member.id()), member, policy, now),
                kw -> share * Math.max(0, kw)),
            (some, more) -> PowerSpan.combined(some, more, Double::sum));
      }
    }
    return loads;
  }

  /** The figures of the meters that a plan depends on, each under a name of its own. */
  Map<String, Double> meteredLoadsKw() {
    Map<String, Double> loads = new HashMap<>();
    for (Meter whole : site.reports.meters()) {
      List<Meter> meters = whole.withItsLines().toList();
      for (int line = 0; line < meters.size(); line++) {
        Meter meter = meters.get(line);
        String name = line + " " + meter.circuit();
        loads.put((meter.isSilent(now) ? "silent " : "load ") + name, meter.assumedKw(now));
        loads.put("error " + name, meter.errorKw());
      }
    }
    return loads;
  }

  /** Whether anything has been reported that changes the room for the cars. */
  boolean changeTheRoom() {
    return !booked.isEmpty()
        || !site.reports.meters().isEmpty()
        || !site.reports.limitsAfter(now).isEmpty();
  }

  /**
   * Whether profiles must pass the {@link LimitGate}. Otherwise the plan alone keeps the limits.
   */
  boolean needGate() {
    return policy.settings.hardLimit() && (policy.loop.confirms() || changeTheRoom());
  }

  /**
   * When a new plan is due because a meter's reading has aged, or the power that is set aside for a
   * charger runs out.
   */
  long nextPlanSecond() {
    return booked.isEmpty() && site.reports.meters().isEmpty()
        ? Long.MAX_VALUE
        : (now / ReportedGoal.QUARTER + 1) * ReportedGoal.QUARTER;
  }

  /** When a meter or a charger will have been silent for too long, if nothing more is heard. */
  long nextChangeSecond() {
    return LongStream.concat(
            site.reports.meters().stream()
                .flatMap(Meter::withItsLines)
                .mapToLong(Meter::silentFrom),
            members.stream()
                .map(member -> site.car(member.id()).charger())
                .filter(charger -> !charger.equals(ChargerState.USUAL))
                .mapToLong(charger -> charger.nextChangeSecond(now, policy)))
        .filter(second -> second > now)
        .min()
        .orElse(Long.MAX_VALUE);
  }
}
