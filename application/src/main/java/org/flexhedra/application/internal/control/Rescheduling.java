package org.flexhedra.application.internal.control;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.VerifiedSchedules;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Deferral;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.scheduling.charger.ProfileIds;
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.flexhedra.domain.internal.scheduling.fuse.PayloadFit;
import org.flexhedra.domain.time.Horizon;

/**
 * Turns a live site's new plan into the schedules to send. Only a car whose charger would be told
 * something new gets a new schedule, so that chargers are not flooded with profiles.
 */
final class Rescheduling {
  private final Site site;
  private final Policy policy;
  private final List<Site.Member> members;
  private final SiteConditions conditions;
  private final Horizon horizon;
  private final List<Revision.Change> changes = new ArrayList<>();
  private final long now;

  /** The part of the cars' minimum energies that the plan serves, but their payloads keep out. */
  double keptOutKwh;

  /** Whether every car was paused, as no payloads were found that keep the hard limits. */
  boolean pausesAll;

  // The profile ids in use, by station.
  private final Map<String, Set<Integer>> taken = new HashMap<>();

  Rescheduling(
      Site site,
      Policy policy,
      List<Site.Member> members,
      SiteConditions conditions,
      Horizon horizon,
      long now) {
    this.conditions = conditions;
    this.site = site;
    this.policy = policy;
    this.members = members;
    this.horizon = horizon;
    this.now = now;
  }

  private static String stationOf(Site.Member member) {
    return member.session().station().orElse("");
  }

  /** The changes so far, in the order in which to send them. */
  List<Revision.Change> changes() {
    return Revision.inSendingOrder(changes, now);
  }

  /**
   * By car, its runs in the last plan. A charger that cannot be steered stays with what it was
   * sent.
   */
  Map<String, List<PowerSpan>> lastPlan() {
    return members.stream().collect(Collectors.toMap(Site.Member::id, this::lastPlanOf));
  }

  private List<PowerSpan> lastPlanOf(Site.Member member) {
    Schedule schedule = site.car(member.id()).schedule();
    return schedule == null
        ? List.of()
        : conditions.isBooked(member.id()) ? schedule.runsFrom(now) : schedule.plannedFrom(now);
  }

  /** Gives the cars that have a schedule these parts of the last plan. */
  void adjust(Map<String, List<PowerSpan>> granted) {
    for (Site.Member member : members) {
      Schedule old = site.car(member.id()).schedule();
      List<PowerSpan> runs = granted.getOrDefault(member.id(), List.of());
      if (old != null && (!PowerSpan.areAlike(old.runsFrom(now), runs) || mustResend(member))) {
        send(
            member,
            scheduleOf(member, runs, old.plannedKwh(now, member.efficiency()))
                .inPlan(lastPlanOf(member), now, old.laterKwh()));
      }
    }
  }

  /**
   * Gives the cars a new plan. A member that can be steered and is not in the plan gets no runs.
   *
   * @param gate gives the part of each car's planned runs that may be sent now
   */
  void give(
      NextPlan.CarRuns plan,
      StepGoal goal,
      RemainingNeeds needs,
      Deferral deferral,
      UnaryOperator<Map<String, List<PowerSpan>>> gate) {
    // With cars that only charge, a payload never lets more through a fuse than its runs do.
    boolean checksPayloads =
        policy.settings.hardLimit() && policy.chargers.areDescribed() && plan.anyDischarges();
    Map<String, List<PowerSpan>> ofPlan = needs.slowCars.limitsFor(plan.byId());
    Map<String, List<PowerSpan>> fitting = checksPayloads ? fitted(plan, goal).byId() : ofPlan;
    Map<String, List<PowerSpan>> planned = new HashMap<>();
    for (Site.Member member : members) {
      List<PowerSpan> runs =
          conditions.isBooked(member.id())
              ? lastPlanOf(member)
              : needs.covers(member.id()) ? underWay(member) : new ArrayList<>();
      fitting.getOrDefault(member.id(), List.of()).forEach(run -> PowerSpan.append(runs, run));
      planned.put(member.id(), runs);
    }
    Map<String, List<PowerSpan>> granted = gate.apply(planned);
    for (Site.Member member : members) {
      String id = member.id();
      List<PowerSpan> underWay = underWay(member);
      double keptKwh =
          needs.covers(id)
              ? needs.keptKwh(id) - CarUsage.keptKwh(underWay, member.efficiency())
              : site.car(id).usage().keptKwh(now, member.efficiency());
      double laterKwh = needs.fleet.indexOf(id).stream().mapToDouble(deferral::laterKwh).sum();
      List<PowerSpan> own = planned.getOrDefault(id, List.of());
      offer(
          member,
          scheduleOf(member, granted.getOrDefault(id, own), keptKwh).inPlan(own, now, laterKwh),
          checksPayloads);
      keptOutKwh +=
          needs.covers(id) ? keptOutKwh(member, underWay, ofPlan.getOrDefault(id, List.of())) : 0;
    }
  }

  /** A member's runs before the horizon opens, which no plan changes. */
  private List<PowerSpan> underWay(Site.Member member) {
    Schedule schedule = site.car(member.id()).schedule();
    long open = horizon.openSecondOf(0);
    return schedule == null || open <= now
        ? new ArrayList<>()
        : PowerSpan.between(schedule.runs(), now, open);
  }

  /** Sends a schedule if its charger would be told anything new. */
  private void offer(Site.Member member, Schedule fresh, boolean checksPayloads) {
    LiveCar car = site.car(member.id());
    Schedule old = car.schedule();
    if (old == null
        || !PowerSpan.areAlike(old.runsFrom(now), fresh.runs())
        || !hasSameTerms(member, old, fresh)
        || mustResend(member)
        || (checksPayloads && !drawsAsChecked(member, fresh))) {
      send(member, fresh);
      return;
    }
    boolean hasMoved =
        Math.abs(old.plannedKwh(now, member.efficiency()) - fresh.keptKwh()) > 1e-6
            || Math.abs(old.laterKwh() - fresh.laterKwh()) > 1e-6;
    if (hasMoved || old.planned() != null || fresh.planned() != null) {
      // Its meter, the horizon or the part that is held back has changed, and its runs suit it all
      // the same.
      car =
          car.with(
              old.keeping(now, fresh.keptKwh(), member.efficiency())
                  .inPlan(fresh.plannedFrom(now), now, fresh.laterKwh()));
      site.put(car);
    }
    if (site.basis.isOrWasOdd(member.id(), conditions)) {
      site.put(car.with(car.usage().drawing(now, expected(member, old))));
    }
  }

  private boolean mustResend(Site.Member member) {
    return site.toResend.remove(member.id())
        || site.car(member.id()).charger().resendSecond(policy) <= now;
  }

  private void send(Site.Member member, Schedule schedule) {
    LiveCar car = site.car(member.id());
    Schedule old = car.schedule();
    SentProfiles profiles = car.charger().profiles();
    if (profiles.isTracked()) {
      // A car that is still to come has no charger that could confirm.
      site.put(
          car.with(
              car.charger()
                  .with(profiles.sending(site.revision + 1, schedule.since(), schedule.runs()))));
    }
    site.toResend.remove(member.id());
    site.put(scheduled(site.car(member.id()), member, schedule));
    changes.add(
        new Revision.Change(
            member.id(), old == null ? List.of() : old.runsFrom(now), schedule.runs()));
  }

  /** What a car can be counted on to draw on a schedule. */
  private List<PowerSpan> expected(Site.Member member, Schedule schedule) {
    return site.car(member.id())
        .charger()
        .expected(policy.chargers.drawn(member.session(), schedule), now, policy);
  }

  /** The kWh that a car loses because its payload is rounded or has too few periods. */
  private double keptOutKwh(Site.Member member, List<PowerSpan> underWay, List<PowerSpan> planned) {
    LiveCar car = site.car(member.id());
    double shortKwh = !policy.chargers.areDescribed() ? 0 : car.shortKwh(member.session(), now);
    if (shortKwh == 0) {
      return 0;
    }
    List<PowerSpan> runs = Stream.concat(underWay.stream(), planned.stream()).toList();
    return Math.max(
        0,
        shortKwh
            - car.usage()
                .drawing(now, PowerSpan.mapped(runs, car.charger().uptake()::expectedKw))
                .shortKwh(
                    member.session(), now, Objects.requireNonNull(car.schedule()).laterKwh()));
  }

  /** The plan, changed where its payloads would break a hard limit in either direction. */
  private NextPlan.CarRuns fitted(NextPlan.CarRuns plan, StepGoal goal) {
    Cars cars = plan.cars();
    Map<String, Site.Member> byId =
        members.stream().collect(Collectors.toMap(Site.Member::id, member -> member));
    IntFunction<Site.Member> memberOf = car -> Objects.requireNonNull(byId.get(cars.id(car)));
    PayloadFit.Chargers chargers =
        new PayloadFit.Chargers() {
          @Override
          public List<PowerSpan> drawn(int car, List<PowerSpan> runs) {
            Site.Member member = memberOf.apply(car);
            List<PowerSpan> drawn =
                policy.chargers.drawn(member.session(), scheduleOf(member, runs, 0));
            return PowerSpan.areAlike(drawn, runs, Supply.RESOLUTION_OF_WATTS_KW) ? runs : drawn;
          }

          @Override
          public double resolutionKw(int car) {
            return policy.chargers.resolutionKw(memberOf.apply(car).session());
          }
        };
    PayloadFit fit =
        new PayloadFit(
            cars, HardLimits.of(goal), HardLimits.ofExport(goal), chargers, new BitSet());
    // No charger is sent what would break a limit. What the cars then lack counts as kept out.
    Optional<Runs> checked =
        Checker.checkPayloads(fit, fit.whereNeeded(plan.runs()))
            .schedules()
            .map(VerifiedSchedules::runs);
    pausesAll = checked.isEmpty();
    return new NextPlan.CarRuns(cars, checked.orElse((car, sink) -> {}));
  }

  /** An older payload for the same runs may have joined periods that a new one would not. */
  private boolean drawsAsChecked(Site.Member member, Schedule fresh) {
    return PowerSpan.areAlike(
        PowerSpan.between(site.car(member.id()).usage().drawn(), now, Long.MAX_VALUE),
        PowerSpan.between(expected(member, fresh), now, Long.MAX_VALUE));
  }

  private Schedule scheduleOf(Site.Member member, List<PowerSpan> runs, double keptKwh) {
    Session session = member.session();
    // The profile of a car that is still to come must not reach into the stay of the car before it.
    // A car with a transaction is plugged in, and is held at 0 until its stated arrival.
    boolean isStillToCome =
        !session.isStationary()
            && session.transaction().isEmpty()
            && session.arrival().getEpochSecond() > now;
    long since = isStillToCome ? session.arrival().getEpochSecond() : now;
    List<PowerSpan> own = PowerSpan.between(runs, since, Long.MAX_VALUE);
    long until =
        Math.max(
            holdsOn(member) ? member.lapseSecond() : session.departure().getEpochSecond(),
            own.isEmpty() ? since + 1 : own.get(own.size() - 1).end());
    return new Schedule(
        since, until, keptKwh, own, isStillToCome ? 0 : Schedule.LEAD_SECONDS, member.terms(), 0);
  }

  /**
   * Whether a car's profile holds it at 0 beyond its departure. A profile that ran out would let
   * the car draw freely until the next one is accepted.
   */
  private boolean holdsOn(Site.Member member) {
    return !member.session().isStationary()
        && (policy.loop.confirms() || site.car(member.id()).facts().guessesDeparture());
  }

  private boolean hasSameTerms(Site.Member member, Schedule old, Schedule fresh) {
    boolean endMatters =
        !member.session().isStationary()
            && (holdsOn(member) || member.session().departure().getEpochSecond() > now);
    return old.terms().equals(fresh.terms())
        && old.since() <= fresh.since()
        && (!endMatters || old.until() == fresh.until());
  }

  private LiveCar scheduled(LiveCar car, Site.Member member, Schedule schedule) {
    long oldest = now - PastLoad.KEPT_SECONDS - 2L * horizon.stepSeconds();
    CarUsage usage =
        car.usage()
            .drawing(now, expected(member, schedule))
            .compacted(
                member.session().isStationary() ? oldest : Math.min(oldest, car.usage().from()),
                horizon,
                member.efficiency());
    return car.with(schedule)
        .with(usage)
        .withProfileId(car.profileId() == 0 ? freeId(member) : car.profileId());
  }

  private int freeId(Site.Member member) {
    if (taken.isEmpty()) {
      members.forEach(
          other ->
              taken
                  .computeIfAbsent(stationOf(other), station -> new HashSet<>())
                  .add(site.car(other.id()).profileId()));
    }
    Set<Integer> used = Objects.requireNonNull(taken.get(stationOf(member)));
    int id = ProfileIds.firstFree(member.session(), used::contains);
    used.add(id);
    return id;
  }
}
