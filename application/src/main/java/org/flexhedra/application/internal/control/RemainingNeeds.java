package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.ImmediateCharging;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * Turns the cars that are present into the sessions of the next plan: each asks only for the energy
 * that it has not yet taken.
 */
final class RemainingNeeds {
  // A car that charges at once keeps its runs if they end this near to the soonest that they could.
  private static final long SLACK_SECONDS = 60;

  final Fleet fleet;

  /** The ids of the cars that are to charge at once. */
  final Set<String> urgent;

  final SlowCars slowCars;

  /** Whether some car is to be ready before its departure, in case it turns out to be slow. */
  boolean hurriesAny;

  private final Site site;
  private final Policy policy;
  private final StepGoal goal;
  private final long open;
  private final boolean mayDischarge;
  private final boolean mayHurry;
  private final Map<String, Double> keptKwh = new HashMap<>();
  private final Map<String, Double> soonestKwh = new HashMap<>();
  private final Map<String, ImmediateCharging.Room> scantRooms = new HashMap<>();
  private final List<Double> levelKwh = new ArrayList<>();
  private final Supplier<ImmediateCharging> atOnce;

  /**
   * {@code room} is what the cars that charge at once may take. With {@code mayHurry}, cars that
   * may be slow are to be ready early.
   */
  RemainingNeeds(
      Site site,
      List<Site.Member> members,
      Policy policy,
      StepGoal goal,
      Supplier<ImmediateCharging> room,
      boolean mayHurry) {
    this.mayHurry = mayHurry;
    this.site = site;
    this.policy = policy;
    this.goal = goal;
    open = goal.horizon.openSecondOf(0);
    mayDischarge = !NextPlan.hasTooManySteps(policy, goal.horizon);
    atOnce = new Lazy<>(room)::get;
    slowCars = new SlowCars(site, members, policy);
    Map<String, Session> sessions = new LinkedHashMap<>();
    Map<Boolean, List<Site.Member>> byUrgency =
        members.stream().collect(Collectors.partitioningBy(this::isUrgent));
    urgent =
        byUrgency.getOrDefault(true, List.of()).stream()
            .map(Site.Member::id)
            .collect(Collectors.toSet());
    Stream.concat(
            byUrgency.getOrDefault(false, List.of()).stream(),
            byUrgency.getOrDefault(true, List.of()).stream()
                .sorted(
                    Comparator.comparing(this::isBeyondItsGuess)
                        .thenComparing(member -> -(long) member.session().priority())
                        .thenComparing(member -> !member.chargesNow())
                        .thenComparing(member -> member.session().arrival())
                        .thenComparing(Site.Member::id)))
        .forEach(
            member ->
                remainderOf(member)
                    .flatMap(this::rounded)
                    .ifPresent(session -> sessions.put(session.id(), session)));
    fleet =
        Fleet.of(
            sessions.values().stream()
                .map(session -> joinedToItsVehicle(session, sessions))
                .toList());
    fleet.forEach(
        session ->
            levelKwh.add(
                session.canDischarge() && session.detail(Detail.SOC).isPresent()
                    ? keptKwh(session.id()) * CarUsage.efficiencyOf(session)
                    : 0));
  }

  /**
   * A vehicle's stay that follows another in the plan gets its state of charge from the plan. After
   * a stay that is planned apart, as one that charges at once is, the next starts afresh from the
   * level that is expected.
   */
  private Session joinedToItsVehicle(Session session, Map<String, Session> planned) {
    if (!BatteryLevels.hasTrip(session) || site.timetable().before(session.id()).isEmpty()) {
      return session;
    }
    String first = session.id();
    for (Optional<String> before = site.timetable().before(first);
        before.map(planned::get).filter(BatteryLevels::hasTrip).isPresent();
        before = site.timetable().before(first)) {
      first = before.orElseThrow();
    }
    Session.Builder joined = session.toBuilder();
    if (site.timetable().before(first).isPresent()) {
      joined.detail(Detail.VEHICLE, session.vehicle().orElseThrow() + " from " + first);
    }
    return (first.equals(session.id()) ? joined : joined.detail(Detail.SOC, null)).build();
  }

  private boolean isUrgent(Site.Member member) {
    return member.chargesNow()
        || member.session().departure().getEpochSecond() <= open
        || isBeyondItsGuess(member);
  }

  /** Later plans keep to whole steps again, so no car may count on its last part of a step. */
  private Optional<Session> rounded(Session session) {
    if (!policy.roundsDepartures || urgent.contains(session.id())) {
      return Optional.of(session);
    }
    long departure = session.departure().getEpochSecond();
    long end =
        departure
            - Math.floorMod(departure - goal.horizon.startSecondOf(0), goal.horizon.stepSeconds());
    return end <= Math.max(open, session.arrival().getEpochSecond())
        ? Optional.empty()
        : Optional.of(session.toBuilder().departure(Instant.ofEpochSecond(end)).build());
  }

  private boolean isBeyondItsGuess(Site.Member member) {
    return !member.chargesNow() && Guesses.isBeyond(site.car(member.id()), member.session(), open);
  }

  private Optional<Session> remainderOf(Site.Member member) {
    LiveCar car = site.car(member.id());
    Schedule schedule = car.schedule();
    double usageKwh = car.usage().keptKwh(open, member.efficiency());
    double kept =
        schedule == null ? usageKwh : schedule.assumedKwh(open, usageKwh, member.efficiency());
    keptKwh.put(member.id(), kept);
    Session session = slowCars.sessionOf(member);
    boolean isFreeToDischarge = mayDischarge && member.lineUse().isKnown();
    if (session.canDischarge()
        && isFreeToDischarge
        && !isUrgent(member)
        && (session.isStationary() || policy.chargers.of(session).canDischarge())) {
      return Optional.of(session);
    }
    if (session.isStationary() && !isFreeToDischarge) {
      return Optional.empty();
    }
    List<PowerSpan> runs =
        schedule == null ? List.of() : slowCars.asPlanned(member.id(), schedule.plannedFrom(open));
    // A car that has finished its runs is not started again for a sip.
    double sipKwh = kept > 0 && runs.isEmpty() ? Schedule.NEAR_KWH : 1e-9;
    double perKwh = slowCars.plannedPerKwh(member);
    DoubleUnaryOperator left = kwh -> kwh - kept > sipKwh ? perKwh * (kwh - kept) : 0;
    boolean isBeyond = isBeyondItsGuess(member);
    double mostKwh =
        left.applyAsDouble(Guesses.energyKwh(car.facts(), session, Math.max(kept, usageKwh)));
    double leastKwh =
        member.chargesNow() || isBeyond ? mostKwh : left.applyAsDouble(session.minEnergyKwh());
    boolean goesOnItsTrip = BatteryLevels.hasTrip(session) && !isUrgent(member);
    Session now =
        fromNow(
            session,
            leastKwh == 0 && goesOnItsTrip ? Math.max(kept, session.minEnergyKwh()) : kept,
            perKwh);
    Session.Builder rest =
        goesOnItsTrip
            ? now.toBuilder().detail(Detail.MAX_DISCHARGE_KW, null)
            : BatteryLevels.withOnlyItsCurve(now).energyKwh(mostKwh).minEnergyKwh(leastKwh);
    if (isBeyond) {
      rest.priority(Integer.MIN_VALUE);
    }
    return isUrgent(member)
        ? soonest(member, rest, leastKwh, runs)
        : Optional.of(
            hurried(
                rest.build(), mayHurry ? slowCars.fearedDelaySeconds(member, kept, leastKwh) : 0));
  }

  /**
   * A car with a trip or a curve, at its present state of charge. Where the plan counts the limits
   * of a slow car, its battery fills more slowly for each kWh of those.
   */
  private static Session fromNow(Session session, double keptKwh, double plannedPerKwh) {
    if (!BatteryLevels.hasTrip(session) && !BatteryLevels.hasCurve(session)) {
      return session;
    }
    Session now = BatteryLevels.startingAfter(session, keptKwh);
    return plannedPerKwh == 1
        ? now
        : now.toBuilder()
            .detail(Detail.EFFICIENCY, 100 * CarUsage.efficiencyOf(session) / plannedPerKwh)
            .build();
  }

  /** A session that ends earlier by some seconds, as far as its energy still fits. */
  private Session hurried(Session session, long seconds) {
    // A shorter stay would lower the need of a car with a curve, unless it is a vehicle.
    if (seconds == 0 || (BatteryLevels.hasCurve(session) && !BatteryLevels.hasTrip(session))) {
      return session;
    }
    long from = Math.max(open, session.arrival().getEpochSecond());
    long roundingSeconds = policy.settings.wholeSteps() ? 2L * goal.horizon.stepSeconds() : 1;
    long soonest =
        from + (long) (3600 * session.minEnergyKwh() / session.maxPowerKw()) + roundingSeconds;
    long departure = session.departure().getEpochSecond();
    if (soonest >= departure) {
      return session;
    }
    hurriesAny = true;
    return session.toBuilder()
        .departure(Instant.ofEpochSecond(Math.max(soonest, departure - seconds)))
        .build();
  }

  /**
   * A car that is to charge at once is planned as one that leaves as soon as the limits let it be
   * full.
   */
  private Optional<Session> soonest(
      Site.Member member, Session.Builder rest, double kwh, List<PowerSpan> runs) {
    Session session = slowCars.sessionOf(member);
    long from = Math.max(open, session.arrival().getEpochSecond());
    long departure = session.departure().getEpochSecond();
    if (site.askedToChargeNow.contains(member.id())) {
      long fullAt = from + (long) (3600 * kwh / session.maxPowerKw());
      atOnce
          .get()
          .firstRoomBelow(
              member.uses(),
              session.maxPowerKw(),
              from,
              departure > open ? Math.min(departure, fullAt) : fullAt)
          .ifPresent(room -> scantRooms.put(member.id(), room));
    }
    List<PowerSpan> soonest =
        atOnce
            .get()
            .charge(
                member.uses(),
                new ImmediateCharging.Car(session, taperOf(rest.build(), from), 0),
                kwh,
                List.of(
                    new PowerSpan(
                        from,
                        departure > open
                            ? departure
                            : site.timetable().nextArrivalSecond(member.id()),
                        0)));
    boolean isServed =
        !soonest.isEmpty() && PowerSpan.kwhOf(soonest) >= kwh - session.maxPowerKw() / 3600;
    if (departure > open && !isServed) {
      soonestKwh.put(member.id(), PowerSpan.kwhOf(soonest));
      return Optional.of(rest.build());
    }
    if (soonest.isEmpty()) {
      return Optional.empty();
    }
    // The energy of whole seconds, so that no plan trades a hair of power for the last one.
    long soonestEnd = soonest.get(soonest.size() - 1).end();
    long plannedEnd = runs.isEmpty() ? 0 : runs.get(runs.size() - 1).end();
    boolean keepsRuns =
        Math.abs(plannedEnd - soonestEnd) <= SLACK_SECONDS
            && Math.abs(PowerSpan.kwhOf(runs) - kwh) <= Schedule.NEAR_KWH;
    double wholeKwh = PowerSpan.kwhOf(keepsRuns ? runs : soonest);
    long end = keepsRuns ? plannedEnd : soonestEnd;
    if (policy.settings.wholeSteps()) {
      end += Math.floorMod(open - end, goal.horizon.stepSeconds());
    }
    return Optional.of(
        rest.energyKwh(wholeKwh)
            .minEnergyKwh(wholeKwh)
            .departure(Instant.ofEpochSecond(departure > open ? Math.min(departure, end) : end))
            .build());
  }

  /** How a plan would slow a car that stays for as long as it needs. */
  private @Nullable Taper taperOf(Session rest, long from) {
    if (!BatteryLevels.hasCurve(rest)) {
      return null;
    }
    Session staying =
        rest.toBuilder()
            .departure(
                Instant.ofEpochSecond(Math.max(from + 1, goal.horizon.end().getEpochSecond())))
            .build();
    Cars alone = CarRules.plain(false, false).place(Fleet.of(staying), goal.horizon);
    return alone.size == 0 ? null : alone.taper(0);
  }

  /** A session of the fleet as one that takes just its minimum, and gives nothing back. */
  Session chargingOnly(Session session) {
    double kwh =
        Math.max(0, session.minEnergyKwh() - (session.canDischarge() ? keptKwh(session.id()) : 0));
    return BatteryLevels.withoutBattery(session).energyKwh(kwh).minEnergyKwh(kwh).build();
  }

  /**
   * What a car that is to charge at once can take in the horizon, if that does not fill it. It must
   * not leave that energy for later. For other cars it is NaN.
   */
  double soonestKwh(String id) {
    return soonestKwh.getOrDefault(id, Double.NaN);
  }

  /** What first keeps a car that was just asked to charge now from its full power. */
  Optional<ImmediateCharging.Room> scantRoomOf(String id) {
    return Optional.ofNullable(scantRooms.get(id));
  }

  /** What a member's runs so far give it in the horizon. */
  double plannedKwh(String id) {
    List<PowerSpan> runs = runsOf(id);
    long close = goal.horizon.openSecondOf(goal.horizon.steps());
    return runs == null ? 0 : PowerSpan.kwhOf(PowerSpan.between(runs, open, close));
  }

  /** What a member is taken to have when the horizon opens. */
  double keptKwh(String id) {
    return keptKwh.getOrDefault(id, 0.0);
  }

  /** Whether a member was left to this plan. */
  boolean covers(String id) {
    return keptKwh.containsKey(id);
  }

  /**
   * The kWh that a session's battery has gained since its arrival, if it can discharge. Sessions
   * that were added after the fleet's own have 0.
   */
  double levelKwh(int session) {
    return session < levelKwh.size() ? levelKwh.get(session) : 0;
  }

  /** A member's runs so far, or null if it is new. */
  @Nullable List<PowerSpan> runsOf(String id) {
    Schedule schedule = site.car(id).schedule();
    return schedule == null
        ? null
        : slowCars.asPlanned(id, Objects.requireNonNullElse(schedule.planned(), schedule.runs()));
  }
}
