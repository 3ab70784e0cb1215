package org.flexhedra.application.internal.control;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.VerifiedSchedules;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Deferral;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.Schedule;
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
 * Gives a site's cars their new runs. A car whose charger would be told nothing new keeps the
 * schedule that it has.
 */
final class Rescheduling {
  private final Site site;
  private final Policy policy;
  private final List<Site.Member> members;
  private final Horizon horizon;
  private final long now;

  /** The part of the cars' minimum energies that the plan serves, but their payloads keep out. */
  double keptOutKwh;

  // The profile ids in use, by station.
  private final Map<String, Set<Integer>> taken = new HashMap<>();

  Rescheduling(Site site, Policy policy, List<Site.Member> members, Horizon horizon, long now) {
    this.site = site;
    this.policy = policy;
    this.members = members;
    this.horizon = horizon;
    this.now = now;
  }

  private static String stationOf(Site.Member member) {
    return member.session().station().orElse("");
  }

  /**
   * Returns the changes, in the order in which to send them. A member that is not in the plan gets
   * no runs.
   */
  List<Revision.Change> give(
      NextPlan.CarRuns plan, StepGoal goal, RemainingNeeds needs, Deferral deferral) {
    // With cars that only charge, a payload never lets more through a fuse than its runs do.
    boolean checksPayloads =
        policy.settings.hardLimit()
            && policy.chargers.version().isPresent()
            && plan.anyDischarges();
    Map<String, List<PowerSpan>> ofPlan = plan.byId();
    Map<String, List<PowerSpan>> planned = checksPayloads ? fitted(plan, goal).byId() : ofPlan;
    List<Revision.Change> changes = new ArrayList<>();
    for (Site.Member member : members) {
      LiveCar car = site.car(member.id());
      Schedule old = car.schedule();
      List<PowerSpan> before = old == null ? List.of() : old.runsFrom(now);
      List<PowerSpan> underWay = PowerSpan.between(before, now, horizon.openSecondOf(0));
      List<PowerSpan> runs = new ArrayList<>(underWay);
      planned.getOrDefault(member.id(), List.of()).forEach(run -> PowerSpan.append(runs, run));
      Schedule fresh =
          scheduleOf(
              member,
              runs,
              needs.keptKwh(member.id()) - CarUsage.keptKwh(underWay, member.efficiency()),
              needs.fleet.indexOf(member.id()).stream().mapToDouble(deferral::laterKwh).sum());
      if (old == null
          || !PowerSpan.areAlike(before, runs)
          || !hasSameTerms(member, old, fresh)
          || (checksPayloads && !drawsAsChecked(member, fresh))) {
        site.put(scheduled(car, member, fresh));
        changes.add(new Revision.Change(member.id(), before, runs));
      } else if (Math.abs(old.plannedKwh(now, member.efficiency()) - fresh.keptKwh()) > 1e-6
          || Math.abs(old.laterKwh() - fresh.laterKwh()) > 1e-6) {
        // Its meter or the horizon has moved, and its runs suit it all the same.
        site.put(
            car.with(
                old.keeping(now, fresh.keptKwh(), member.efficiency()).leaving(fresh.laterKwh())));
      }
      keptOutKwh += keptOutKwh(member, underWay, ofPlan.getOrDefault(member.id(), List.of()));
    }
    return Revision.inSendingOrder(changes, now);
  }

  /** The kWh that a car loses because its payload is rounded or has too few periods. */
  private double keptOutKwh(Site.Member member, List<PowerSpan> underWay, List<PowerSpan> planned) {
    LiveCar car = site.car(member.id());
    double shortKwh = policy.chargers.version().isEmpty() ? 0 : car.shortKwh(member.session(), now);
    if (shortKwh == 0) {
      return 0;
    }
    List<PowerSpan> runs = Stream.concat(underWay.stream(), planned.stream()).toList();
    return Math.max(
        0, shortKwh - car.with(car.usage().drawing(now, runs)).shortKwh(member.session(), now));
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
                policy.chargers.drawn(member.session(), scheduleOf(member, runs, 0, 0));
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
    Runs idle = (car, sink) -> {};
    return new NextPlan.CarRuns(
        cars,
        Checker.checkPayloads(fit, fit.whereNeeded(plan.runs()))
            .schedules()
            .map(VerifiedSchedules::runs)
            .orElse(idle));
  }

  /** An older payload for the same runs may have joined periods that a new one would not. */
  private boolean drawsAsChecked(Site.Member member, Schedule fresh) {
    return PowerSpan.areAlike(
        PowerSpan.between(site.car(member.id()).usage().drawn(), now, Long.MAX_VALUE),
        policy.chargers.drawn(member.session(), fresh));
  }

  private Schedule scheduleOf(
      Site.Member member, List<PowerSpan> runs, double keptKwh, double laterKwh) {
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
            session.departure().getEpochSecond(),
            own.isEmpty() ? since + 1 : own.get(own.size() - 1).end());
    return new Schedule(
        since,
        until,
        keptKwh,
        own,
        isStillToCome ? 0 : Schedule.LEAD_SECONDS,
        member.terms(),
        laterKwh);
  }

  private boolean hasSameTerms(Site.Member member, Schedule old, Schedule fresh) {
    boolean endMatters =
        !member.session().isStationary() && member.session().departure().getEpochSecond() > now;
    return old.terms().equals(fresh.terms())
        && old.since() <= fresh.since()
        && (!endMatters || old.until() == fresh.until());
  }

  private LiveCar scheduled(LiveCar car, Site.Member member, Schedule schedule) {
    long oldest = now - PastLoad.KEPT_SECONDS - 2L * horizon.stepSeconds();
    CarUsage usage =
        car.usage()
            .drawing(now, policy.chargers.drawn(member.session(), schedule))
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
