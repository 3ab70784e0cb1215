package org.flexhedra.application.internal.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.LimitGate;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;

/**
 * Works out what power is left for the cars that the controller can steer. It takes off the metered
 * load of the building, temporary limits, the headroom, and all that chargers which do not answer
 * may be drawing.
 */
public final class SiteConditions {
  /** By car, all that a plan depends on of each charger that does not simply do as it is told. */
  final Map<String, List<?>> oddChargers = new HashMap<>();

  private final Site site;
  private final Policy policy;
  private final List<Site.Member> members;
  private final long now;
  private final List<Site.Member> booked = new ArrayList<>();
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
    Map<Integer, List<PowerSpan>> loads = new HashMap<>();
    for (Site.Member member : booked) {
      // Discharging is not counted on, as it may stop.
      loads.merge(
          member.circuit(),
          PowerSpan.mapped(
              Bookings.mostOf(site.car(member.id()), member, policy, now), kw -> Math.max(0, kw)),
          (some, more) -> PowerSpan.combined(some, more, Double::sum));
    }
    return ReportedGoal.withLoads(reported.lessHeadroom(policy.loop.headroomKw()), loads);
  }

  /** The figures of the meters that a plan depends on, each under a name of its own. */
  Map<String, Double> meteredLoadsKw() {
    Map<String, Double> loads = new HashMap<>();
    for (Meter meter : site.reports.meters()) {
      loads.put(
          (meter.isSilent(now) ? "silent " : "load ") + meter.circuit(), meter.assumedKw(now));
      loads.put("error " + meter.circuit(), meter.errorKw());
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

  /** By car, the part of its planned runs that may be sent now. The horizon opens now. */
  Map<String, List<PowerSpan>> granted(
      Map<String, List<PowerSpan>> planned, ReportedGoal reported, Horizon horizon) {
    List<Site.Member> ranked =
        members.stream()
            .sorted(
                Comparator.comparingInt(this::priorityOf)
                    .reversed()
                    .thenComparing(member -> member.session().departure())
                    .thenComparing(Site.Member::id))
            .toList();
    boolean confirms = policy.loop.confirms();
    long close = horizon.openSecondOf(horizon.steps());
    // A confirmed profile may be the last that its charger ever gets, so it must fit the last
    // reading for all time.
    long fadesAt =
        confirms ? close : Math.min(close, (now / ReportedGoal.QUARTER + 2) * ReportedGoal.QUARTER);
    LimitGate.Rules rules =
        new LimitGate.Rules(
            reported.roomsAtTheLastReadings(policy.loop.headroomKw(), fadesAt),
            HardLimits.ofExport(new StepGoal(reported.goal, horizon)),
            confirms,
            circuit -> doubtKw(reported.goal.circuits().name(circuit)),
            now,
            close);
    List<List<PowerSpan>> runs =
        ranked.stream().map(member -> planned.getOrDefault(member.id(), List.of())).toList();
    List<List<PowerSpan>> granted =
        LimitGate.grant(
            IntStream.range(0, ranked.size())
                .mapToObj(car -> atTheGate(ranked.get(car), runs.get(car), fadesAt))
                .toList(),
            runs,
            rules);
    return IntStream.range(0, ranked.size())
        .boxed()
        .collect(Collectors.toMap(car -> ranked.get(car).id(), granted::get));
  }

  private int priorityOf(Site.Member member) {
    LiveCar car = site.car(member.id());
    return member.session().isStationary() || Guesses.isBeyond(car, member.session(), now)
        ? Integer.MIN_VALUE
        : member.session().priority();
  }

  private LimitGate.Car atTheGate(Site.Member member, List<PowerSpan> planned, long fadesAt) {
    LiveCar car = site.car(member.id());
    Schedule schedule = car.schedule();
    List<PowerSpan> sent = schedule == null ? List.of() : schedule.runsFrom(now);
    double minPowerKw = member.charged().minPowerKw();
    if (member.session().isStationary()) {
      // A battery confirms nothing, so what it is about to give up counts as free.
      List<PowerSpan> staying =
          PowerSpan.combined(
              sent,
              planned,
              (old, next) -> old * next <= 0 ? 0 : Math.abs(old) < Math.abs(next) ? old : next);
      return new LimitGate.Car(member.circuit(), minPowerKw, sent, staying, staying, true);
    }
    SentProfiles profiles = car.charger().profiles();
    boolean answers = car.charger().answers(now, policy);
    List<PowerSpan> most = Bookings.mostOf(car, member, policy, now);
    for (Meter meter : answers ? List.<Meter>of() : site.reports.meters()) {
      Meter.Doubt doubt = meter.last().doubts().get(car.id());
      if (doubt != null && !meter.isSilent(now)) {
        most =
            PowerSpan.combined(
                most,
                PowerSpan.between(
                    Bookings.besideReading(car, meter.last(), doubt, fadesAt), now, fadesAt),
                Math::max);
      }
    }
    return new LimitGate.Car(
        member.circuit(),
        minPowerKw,
        sent,
        most,
        profiles.isTracked() ? PowerSpan.between(profiles.least(), now, Long.MAX_VALUE) : sent,
        answers);
  }

  /**
   * By how much a circuit's other load may be above the estimate. A charger that still does not
   * answer is booked at its most, so its doubt would count twice.
   */
  private double doubtKw(String circuit) {
    return site.reports
        .meterOf(circuit)
        .filter(meter -> !meter.isSilent(now))
        .map(
            meter ->
                Math.max(
                    0,
                    meter
                            .last()
                            .mostOtherKw(
                                id ->
                                    site.car(id).schedule() == null
                                        || site.car(id).charger().answers(now, policy))
                        - meter.assumedKw(now)))
        .orElse(0.0);
  }

  /** When a reading's fading or a booking's end calls for a new plan. */
  long nextPlanSecond() {
    return booked.isEmpty() && site.reports.meters().isEmpty()
        ? Long.MAX_VALUE
        : (now / ReportedGoal.QUARTER + 1) * ReportedGoal.QUARTER;
  }

  /** When a meter or a charger will have been silent for too long, if nothing more is heard. */
  long nextChangeSecond() {
    return LongStream.concat(
            site.reports.meters().stream().mapToLong(Meter::silentFrom),
            members.stream()
                .map(member -> site.car(member.id()).charger())
                .filter(charger -> !charger.equals(ChargerState.USUAL))
                .mapToLong(charger -> charger.nextChangeSecond(now, policy)))
        .filter(second -> second > now)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Raises the alerts about chargers and meters. */
  void raiseAlerts(Supplier<ReportedGoal> reported) {
    booked.forEach(
        member -> site.raise(Bookings.alertOf(site.car(member.id()), member, policy, now)));
    for (Meter meter : site.reports.meters()) {
      if (meter.isSilent(now)) {
        String message =
            "The meter "
                + SiteEvents.placeOf(meter.circuit())
                + " has been silent since "
                + policy.minuteOf(meter.last().heardAt())
                + ". Until it reports, plans allow for "
                + Numbers.rounded(meter.assumedKw(now))
                + " kW of other load, the most of its last day. If the meter is gone for good, set"
                + " the policy again.";
        site.raise(new Alert(Alert.Kind.SILENT_METER, meter.circuit(), "", message, now));
      }
    }
    site.justRead.forEach(
        (circuit, kw) -> {
          double limitKw =
              policy.settings.hardLimit()
                  ? reported.get().limitNowKw(circuit)
                  : Double.POSITIVE_INFINITY;
          if (kw > limitKw + Uptake.IDLE_KW) {
            String name = policy.settings.goal().circuits().name(circuit);
            String message =
                "At "
                    + policy.minuteOf(now)
                    + ", the meter "
                    + SiteEvents.placeOf(name)
                    + " showed "
                    + Numbers.roundedApart(kw, limitKw)
                    + " kW, above the limit of "
                    + Numbers.roundedApart(limitKw, kw)
                    + " kW. If other load often jumps, raise the policy's "
                    + Spelling.FIELDS.of(Option.HEADROOM_KW)
                    + ".";
            site.raise(new Alert(Alert.Kind.OVERLOAD, name, "", message, now));
          }
        });
  }
}
