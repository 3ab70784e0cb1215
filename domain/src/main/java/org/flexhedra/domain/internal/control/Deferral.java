package org.flexhedra.domain.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.control.RoomAfterHorizon.Stay;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * Decides how much charging a plan may leave for later, for cars that stay longer than the plan
 * looks ahead. If two such cars need 30 kWh each, and the site's power limit lets only 40 kWh
 * through between the plan's end and their departure, the plan must deliver the other 20 kWh.
 *
 * <p>The energy that cannot wait is called <em>due</em>. All energies are kWh at the charger, by
 * the session's index in the fleet.
 */
public final class Deferral {
  private static final Duration LONGEST_STEP = Duration.ofDays(31);
  private static final long USUAL_CHANGES = 3000;
  private static final long BYTES_PER_CAR = 1000;
  private static final long BYTES_PER_SLOT_OF_A_CAR = 20;
  private static final long BYTES_PER_SLOT_OF_A_CIRCUIT = 160;

  private final Fleet fleet;
  private final Site site;
  private final long open;
  private final long close;
  // What each session must gain by its departure. A battery that may leave emptier has less than 0.
  private final double[] needKwh;
  private final double[] dueKwh;
  private final double[] laterKwh;
  private final double[] unservedKwh;

  /**
   * The site that the cars are planned on.
   *
   * @param goal on the plan's horizon
   * @param later gives the goal from the end of that horizon, up to a second if it can
   */
  public record Site(StepGoal goal, LongFunction<StepGoal> later, boolean hardLimit) {}

  /** Some energy that a session is to take between two seconds. */
  private record Part(int session, long from, long to, double kwh) {}

  private Deferral(Fleet fleet, Site site) {
    this.fleet = fleet;
    this.site = site;
    Horizon horizon = site.goal.horizon;
    open = horizon.openSecondOf(0);
    close = horizon.openSecondOf(horizon.steps());
    dueKwh = Vectors.filled(fleet.size(), Double.NaN);
    needKwh = new double[fleet.size()];
    laterKwh = new double[fleet.size()];
    unservedKwh = new double[fleet.size()];
  }

  /**
   * Finds the deferral that leaves the most for later.
   *
   * @param rules any dues of theirs are all that a session takes within the horizon, as of a car
   *     that charges at once
   * @param plannedKwh what an earlier plan gave each session within the horizon
   */
  public static Deferral of(
      Fleet fleet, CarRules rules, Site site, IntToDoubleFunction plannedKwh, Deadline deadline) {
    Deferral deferral = new Deferral(fleet, site);
    deferral
        .staying()
        .forEach(session -> deferral.dueKwh[session] = rules.dueKwh().applyAsDouble(session));
    boolean servesAll = deferral.divide(rules, plannedKwh, deadline);
    deferral.staying().forEach(session -> deferral.slowByCurve(session, rules));
    // A margin must cost no car its energy.
    return servesAll || rules.marginSeconds() == 0
        ? deferral
        : of(fleet, rules.withMargin(0), site, plannedKwh, deadline);
  }

  /** The deferral that counts on no room after the horizon, for when none could be found. */
  public static Deferral ofNothing(Fleet fleet, Site site) {
    Deferral deferral = new Deferral(fleet, site);
    deferral.staying().forEach(session -> deferral.dueKwh[session] = fleet.minEnergyKwh(session));
    return deferral;
  }

  /**
   * About the most heap that the search takes.
   *
   * @param staySteps the steps of all stays within the horizon
   * @param staying the number of cars that stay beyond it
   */
  public static long bytesFor(long cars, long staySteps, long staying, long circuits) {
    // Each car and each circuit has at most a slot for each arrival, departure and changed room.
    long slots = 2 * staying + USUAL_CHANGES;
    long carSlots = Math.min(RoomAfterHorizon.MOST_ENTRIES, staying * slots);
    long circuitSlots =
        Math.min(RoomAfterHorizon.MOST_ENTRIES, Math.min(circuits, staying + 1) * slots);
    return BYTES_PER_CAR * cars
        + BYTES_PER_SLOT_OF_A_CAR * (staySteps + carSlots)
        + BYTES_PER_SLOT_OF_A_CIRCUIT * circuitSlots;
  }

  /**
   * The least that a session must gain within the horizon, as {@link CarRules#withDues} takes it.
   * It is NaN where the plan's own rule serves, and for sessions that were added to the fleet
   * since.
   */
  public double dueKwh(int session) {
    return session < dueKwh.length ? dueKwh[session] : Double.NaN;
  }

  /** What a session can count on after the horizon. */
  public double laterKwh(int session) {
    return laterKwh[session];
  }

  /** The part of the cars' needs that may be left for after the horizon. */
  public double leftKwh() {
    return staying()
        .mapToDouble(session -> Math.max(0, Math.min(needKwh[session], laterKwh[session])))
        .sum();
  }

  /** What cars will lack even if they get all that is due within the horizon. */
  public double unservedKwh() {
    return Vectors.sum(unservedKwh);
  }

  private IntStream staying() {
    return IntStream.range(0, fleet.size())
        .filter(session -> fleet.departureSecond(session) > close);
  }

  /** Fills in the energies, and returns whether the limits let every car have its need. */
  private boolean divide(CarRules rules, IntToDoubleFunction plannedKwh, Deadline deadline) {
    long end = staying().mapToLong(fleet::departureSecond).max().orElse(close);
    if (end == close) {
      return true;
    }
    Horizon whole = horizonUntil(end);
    Stay[] stays = staysUnder(rules.withMargin(0));
    findNeeds(stays, rules, whole);
    Stay[] untilReady = staysUnder(rules);
    boolean hasLimits = site.goal.goal.limitKw().isPresent() || site.goal.goal.limitsCircuits();
    StepGoal later = hasLimits ? site.later.apply(end) : null;
    List<Stay> stayingOn = Arrays.stream(stays).filter(stay -> stay.to() > close).toList();
    if (later == null || !new RoomAfterHorizon(later, stayingOn, site.hardLimit).canBind()) {
      for (int session : staying().toArray()) {
        laterKwh[session] = stays[session].capacityKwh(close, end);
        // The plan's own rule already gives this due, unless steps are whole or it has another.
        if (rules.wholeSteps() || !Double.isNaN(dueKwh[session])) {
          raiseDue(session, needKwh[session] - untilReady[session].capacityKwh(close, end));
        }
      }
      return true;
    }
    List<Stay> inNeed =
        staying()
            .filter(session -> needKwh[session] > 0 && untilReady[session].to() > close)
            .mapToObj(session -> untilReady[session])
            .toList();
    return shareRoom(
        untilReady,
        whole,
        new RoomAfterHorizon(later, inNeed, site.hardLimit),
        plannedKwh,
        deadline);
  }

  /** A horizon that covers all stays. Its steps play no part, as the flow cuts its own slots. */
  private Horizon horizonUntil(long end) {
    long stepSeconds = LONGEST_STEP.toSeconds();
    return Horizon.of(
        Instant.ofEpochSecond(open),
        Instant.ofEpochSecond(open + ((end - open) / stepSeconds + 2) * stepSeconds),
        LONGEST_STEP);
  }

  private Stay[] staysUnder(CarRules rules) {
    Horizon horizon = site.goal.horizon;
    long origin = horizon.startSecondOf(0);
    long grain = rules.wholeSteps() ? horizon.stepSeconds() : 1;
    Stay[] stays = new Stay[fleet.size()];
    for (int session = 0; session < stays.length; session++) {
      long from = Math.max(open, fleet.arrivalSecond(session));
      long to = rules.readySecond(fleet, session, horizon);
      stays[session] =
          new Stay(
              from + Math.floorMod(origin - from, grain),
              to - Math.floorMod(to - origin, grain),
              usesOf(session),
              fleet.minPowerKw(session),
              fleet.maxPowerKw(session));
    }
    return stays;
  }

  private List<SiteLimits.Use> usesOf(int session) {
    SiteLimits limits = site.goal.circuits.site;
    int circuit = CarCircuits.circuitOf(limits.tree, fleet, session);
    return limits.usesOf(circuit, limits.lineUseOf(fleet, session, circuit), false);
  }

  /** A need counts only as far as it fits in the stay at full power. */
  private void findNeeds(Stay[] stays, CarRules rules, Horizon whole) {
    Cars cars =
        CarRules.plain(false, rules.mayDischarge())
            .withLevels(rules.levelKwh())
            .place(withoutCurves(), whole);
    for (int car = 0; car < cars.size; car++) {
      int session = cars.session[car];
      needKwh[session] =
          Math.min(cars.leastKeptKwh(car), stays[session].capacityKwh(open, Long.MAX_VALUE));
    }
  }

  /** A curve's constant power over one of those very long steps would say nothing of what fits. */
  private Fleet withoutCurves() {
    return fleet.has(Detail.CURVE)
        ? fleet.with(session -> session.toBuilder().detail(Detail.CURVE, null).build())
        : fleet;
  }

  /** Leaves no more for later than a session's curve lets it take then, on the way to its need. */
  private void slowByCurve(int session, CarRules rules) {
    Battery battery = fleet.detail(session, Detail.CURVE) == null ? null : fleet.battery(session);
    if (battery == null) {
      return;
    }
    double gainedKwh = 100 * rules.levelKwh().applyAsDouble(session) / battery.efficiencyPercent();
    double soc =
        battery.hasTrip()
            ? Math.min(battery.maxSoc(), battery.socForTrip())
            : BatteryLevels.socAfter(battery, gainedKwh + needKwh[session]);
    double hours =
        (fleet.departureSecond(session) - Math.max(close, fleet.arrivalSecond(session))) / 3600.0;
    double fitsKwh = 0;
    for (double moreKwh = laterKwh[session];
        moreKwh > Shortfall.NOISE_KWH && fitsKwh < laterKwh[session];
        moreKwh /= 2) {
      double neededHours =
          battery
              .chargingCurve()
              .orElseThrow()
              .hoursBetween(
                  soc - (fitsKwh + moreKwh) / battery.kwhPerPercent(),
                  soc,
                  fleet.maxPowerKw(session),
                  battery.kwhPerPercent());
      fitsKwh += neededHours <= hours ? moreKwh : 0;
    }
    laterKwh[session] = Math.min(laterKwh[session], fitsKwh);
  }

  private boolean shareRoom(
      Stay[] stays,
      Horizon whole,
      RoomAfterHorizon room,
      IntToDoubleFunction plannedKwh,
      Deadline deadline) {
    double[] aloneKwh = new double[fleet.size()];
    staying()
        .filter(session -> needKwh[session] > 0)
        .forEach(session -> aloneKwh[session] = room.aloneKwh(stays[session]));
    List<Part> parts =
        IntStream.range(0, fleet.size())
            .boxed()
            .flatMap(session -> partsOf(session, stays[session], room, aloneKwh[session] > 0))
            .filter(part -> part.kwh > 0 && part.from < part.to)
            .toList();
    double[] servedKwh = new double[fleet.size()];
    if (!parts.isEmpty()) {
      WholeStayFlow flow =
          new WholeStayFlow(
              Fleet.of(
                  IntStream.range(0, parts.size())
                      .mapToObj(index -> sessionOf(parts.get(index), index))
                      .toList()),
              whole,
              site.goal,
              room,
              index -> plannedKwh.applyAsDouble(parts.get(index).session),
              deadline);
      for (int car = 0; car < flow.cars.size; car++) {
        int session = parts.get(flow.cars.session[car]).session;
        servedKwh[session] += flow.cars.leastKwh[car];
        laterKwh[session] = Math.min(aloneKwh[session], laterKwh[session] + flow.afterKwh(car));
      }
    }
    staying().forEach(session -> setDue(session, stays[session], servedKwh[session]));
    return IntStream.range(0, fleet.size())
        .allMatch(session -> servedKwh[session] >= needKwh[session] - Shortfall.NOISE_KWH);
  }

  /** {@code goesOn} tells whether the session can take anything after the horizon. */
  private Stream<Part> partsOf(int session, Stay stay, RoomAfterHorizon room, boolean goesOn) {
    double kwh = needKwh[session];
    if (!goesOn) {
      return Stream.of(new Part(session, stay.from(), Math.min(close, stay.to()), kwh));
    }
    long laterFrom = room.boundaries[room.firstSlot(stay)];
    long to = room.boundaries[room.endSlot(stay)];
    double atOnceKwh = Math.min(kwh, dueKwh[session]);
    return atOnceKwh > 0
        ? Stream.of(
            new Part(session, stay.from(), close, atOnceKwh),
            new Part(session, laterFrom, to, kwh - atOnceKwh))
        : Stream.of(new Part(session, stay.from() < close ? stay.from() : laterFrom, to, kwh));
  }

  private Session sessionOf(Part part, int index) {
    return Session.builder(Integer.toString(index))
        .arrival(Instant.ofEpochSecond(part.from))
        .departure(Instant.ofEpochSecond(part.to))
        .energyKwh(part.kwh)
        .maxPowerKw(fleet.maxPowerKw(part.session))
        .detail(Detail.CIRCUIT, fleet.detail(part.session, Detail.CIRCUIT))
        .detail(Detail.PHASES, phasesOf(part.session))
        .detail(Detail.ROTATION, fleet.detail(part.session, Detail.ROTATION))
        .detail(Detail.PRIORITY, fleet.detail(part.session, Detail.PRIORITY))
        .build();
  }

  /** A part of a site's battery would pass for a car, whose phases are guessed from its power. */
  private @Nullable Object phasesOf(int session) {
    Object stated = fleet.detail(session, Detail.PHASES);
    return stated == null && fleet.detail(session, Detail.STATIONARY_BATTERY) != null
        ? Phases.THREE
        : stated;
  }

  /**
   * A car that the limits leave short asks the horizon for the same share of its need as it is
   * served there. The plan then shares out what fits as if it saw the whole stays.
   */
  private void setDue(int session, Stay stay, double servedKwh) {
    double kwh = needKwh[session];
    if (kwh <= 0) {
      raiseDue(session, kwh);
      return;
    }
    double fitsKwh = stay.capacityKwh(open, close);
    double shareWithin =
        servedKwh > Shortfall.NOISE_KWH
            ? 1 - laterKwh[session] / servedKwh
            : fitsKwh / Math.max(kwh, stay.capacityKwh(open, Long.MAX_VALUE));
    raiseDue(session, Math.min(fitsKwh, shareWithin * kwh));
    double restKwh = kwh - dueKwh[session] - laterKwh[session];
    unservedKwh[session] = restKwh > 2 * Shortfall.NOISE_KWH ? restKwh : 0;
  }

  /** A due that is mere rounding must not start a car. */
  private void raiseDue(int session, double kwh) {
    double clearKwh = Math.abs(kwh) > Shortfall.NOISE_KWH ? kwh : 0;
    dueKwh[session] =
        Double.isNaN(dueKwh[session]) ? clearKwh : Math.max(dueKwh[session], clearKwh);
  }
}
