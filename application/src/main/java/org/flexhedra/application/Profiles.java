package org.flexhedra.application;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.flexhedra.application.internal.notes.SupplyGuesses;
import org.flexhedra.application.internal.notes.UnevenLines;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.Verdict;
import org.flexhedra.domain.internal.checking.schedules.VerifiedSchedules;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.charger.FleetLimits;
import org.flexhedra.domain.internal.scheduling.charger.RunsFittedToChargers;
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.flexhedra.domain.internal.scheduling.charger.VehicleArrivals;
import org.flexhedra.domain.schedule.Run;
import org.jspecify.annotations.Nullable;

/**
 * The limits that make chargers follow a plan. Rounding and a cap on periods leave no car short,
 * and may lift the peak. Under a hard limit they are checked against every fuse, in both
 * directions, and may cost energy.
 */
public final class Profiles {

  private final ProfileRequest request;
  private final List<Warning> warnings = new ArrayList<>();
  private final Supply supply;
  private final SupplyGuesses guesses;
  private final FleetLimits limits;
  private final Lazy<VehicleArrivals> arrivals;
  // Only under a hard limit, where one car's runs may depend on the others'.
  private final @Nullable List<List<PowerSpan>> laidOut;
  private final Lazy<List<Profile>> all = new Lazy<>(this::collect);
  private int size;

  private int batteries;

  private @Nullable String firstToDischarge;
  private double keptBackKwh;
  private double lostKwh;
  private double worstKwh;
  private String worstId = "";
  private boolean worstHasMinimum;
  private boolean worstHasCurve;

  /**
   * One car's limits, from its arrival to its departure.
   *
   * @param session the car
   * @param phases the phases that the limits assume, which are the three that feed a DC charger
   * @param periods the limits, the first from the arrival
   */
  public record Profile(Session session, int phases, List<Period> periods) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Profile {}
  }

  /**
   * A limit that holds until the next.
   *
   * @param startSecond seconds after the arrival
   * @param limit in the request's unit, with one decimal. A negative one is the power to give back
   */
  public record Period(long startSecond, double limit) {}

  private Profiles(ProfileRequest request) {
    this.request = request;
    boolean hard = request.fuses != null;
    supply = request.supply();
    guesses = new SupplyGuesses(supply);
    limits =
        new FleetLimits(
            supply, request.maxPeriods, hard, request.afterEnd == ProfileRequest.AfterEnd.OFF);
    arrivals =
        new Lazy<>(
            () ->
                new VehicleArrivals(
                    each ->
                        request.cars.forEach(
                            (session, runs) -> each.accept(session, pieces(runs)))));
    laidOut = hard ? layOut() : null;
    request.cars.forEach(this::count);
    warnOfAssumptions(hard);
    if (request.fuses != null) {
      warnings.addAll(UnevenLines.warningsOf(request.fuses, supply, request.cars::forEachSession));
    }
    if (lostKwh > 1e-3) {
      warnOfLoss(hard);
    }
  }

  /** A session with the state of charge that it arrives with. */
  private Session alone(Session session) {
    return session.battery().filter(Battery::hasTrip).isPresent()
        ? arrivals.get().alone(session)
        : session;
  }

  private List<List<PowerSpan>> layOut() {
    Fleet.Builder fleet = Fleet.builder();
    List<List<PowerSpan>> planned = new ArrayList<>();
    request.cars.forEach(
        (session, runs) -> {
          requireWattsToDischarge(request, session, pieces(runs));
          fleet.add(alone(session));
          planned.add(pieces(runs));
        });
    HardLimits in = Objects.requireNonNull(request.fuses);
    HardLimits out =
        request.exportFuses != null && planned.stream().anyMatch(FleetLimits::discharges)
            ? request.exportFuses.get()
            : new HardLimits(in.site, true, limit -> List.of());
    RunsFittedToChargers profiles =
        new RunsFittedToChargers(limits, fleet.build(), planned, in, out);
    List<Verdict> verdicts =
        profiles.candidates().stream()
            .map(runs -> Checker.checkPayloads(profiles.fit, runs))
            .toList();
    VerifiedSchedules nearest =
        verdicts.stream()
            .flatMap(verdict -> verdict.schedules().stream())
            .min(Comparator.comparingDouble(passed -> profiles.distanceKwh(passed.runs())))
            .orElseThrow(
                () -> profiles.refusal(verdicts.get(verdicts.size() - 1).breach().orElseThrow()));
    return profiles.bySession(nearest.runs());
  }

  private static void requireWattsToDischarge(
      ProfileRequest request, Session session, List<PowerSpan> runs) {
    if (request.unit == ProfileRequest.Unit.A
        && !session.isStationary()
        && FleetLimits.discharges(runs)) {
      throw new InvalidInputException(
          "Session "
              + session.id()
              + " discharges, which is set in watts. Use "
              + Option.UNIT
              + " W.");
    }
  }

  private List<PowerSpan> limitsOf(int car, Session session, List<PowerSpan> planned) {
    return limits.limitsOf(alone(session), laidOut == null ? planned : laidOut.get(car));
  }

  private void count(Session session, List<Run> runs) {
    List<PowerSpan> planned = pieces(runs);
    if (session.isStationary()) {
      limits.addBattery(planned);
      batteries++;
      return;
    }
    if (firstToDischarge == null && FleetLimits.discharges(planned)) {
      firstToDischarge = session.id();
      requireWattsToDischarge(request, session, planned);
    }

    double kwh =
        limits.add(alone(session), planned, limitsOf(batteries + size++, session, planned));
    lostKwh += Math.max(0, kwh);
    keptBackKwh -= Math.min(0, kwh);
    if (kwh > worstKwh) {
      worstKwh = kwh;
      worstId = session.id();
      worstHasMinimum = session.minPowerKw() > 0;
      worstHasCurve = session.battery().flatMap(Battery::chargingCurve).isPresent();
    }
    guesses.add(session);
  }

  /** Makes each profile in turn, and keeps none. */
  @Internal
  public void forEach(Consumer<Profile> action) {
    int[] car = {0};
    request.cars.forEach(
        (session, runs) -> {
          int own = car[0]++;
          if (!session.isStationary()) {
            action.accept(profileOf(supply, session, limitsOf(own, session, pieces(runs))));
          }
        });
  }

  /** The profile for limits that cover a session's stay. */
  @Internal
  public static Profile profileOf(Supply supply, Session session, List<PowerSpan> pieces) {
    return new Profile(
        session,
        supply.phases(session),
        pieces.stream()
            .map(
                piece ->
                    new Period(
                        piece.start() - session.arrival().getEpochSecond(),
                        supply.inUnit(session, piece.kw())))
            .toList());
  }

  /** The id of the first car that discharges, if any does. */
  @Internal
  public Optional<String> firstToDischarge() {
    return Optional.ofNullable(firstToDischarge);
  }

  /** Hands on each session, with no work on its limits. */
  @Internal
  public void forEachSession(Consumer<Session> action) {
    request.cars.forEachSession(
        session -> {
          if (!session.isStationary()) {
            action.accept(session);
          }
        });
  }

  /** The number of profiles. */
  @Internal
  public int size() {
    return size;
  }

  private List<Profile> collect() {
    List<Profile> made = new ArrayList<>(size);
    forEach(made::add);
    return Collections.unmodifiableList(made);
  }

  private void warnOfAssumptions(boolean hard) {
    if (batteries > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "The site's own batteries are on no charger, and get no profile. The plan's limits"
                  + " hold only if they follow their rows in schedules.csv."));
    }
    if (!hard && (firstToDischarge != null || batteries > 0) && limits.addedExportKw() > 0.01) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "Under these profiles, the fleet gives back up to "
                  + Numbers.quantity(limits.addedExportKw(), "kW")
                  + " more at a moment than planned. Allow more "
                  + Option.MAX_PERIODS
                  + ", and plan with "
                  + Option.MIN_POWER
                  + "."));
    }
    if (keptBackKwh > 1e-3) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "To keep the hard limit, cars give back "
                  + Numbers.quantity(keptBackKwh, "kWh")
                  + " less than planned, as chargers cannot run below 6 A. Plan with "
                  + Option.MIN_POWER
                  + "."));
    }
    if (hard && request.exportFuses == null && (firstToDischarge != null || batteries > 0)) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "These profiles were not checked against any limit on what the site feeds in, as the"
                  + " request has only the room for charging. Start the request from the plan, or"
                  + " from its folder."));
    }
    warnings.addAll(guesses.ofPlan());
    if (!hard && request.hasLines) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "These profiles were not checked against the limits in amperes, as the plan keeps"
                  + " those only on each step's mean. For a fuse, plan with "
                  + Option.HARD_LIMIT
                  + "."));
    }
    if (hard && request.afterEnd == ProfileRequest.AfterEnd.FULL) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "A car that stays on after its planned departure may draw its full power, which can"
                  + " break the hard limit. Set "
                  + Option.AFTER_END
                  + " off."));
    }
  }

  private void warnOfLoss(boolean hard) {
    String loss =
        "the cars get %s kWh less than planned; %s loses most, %s kWh."
            .formatted(toWattHours(lostKwh), worstId, toWattHours(worstKwh));
    warnings.add(
        new Warning(
            Warning.Kind.SHORTFALL,
            hard
                ? "To keep the hard limit, "
                    + loss
                    + " The causes can be few periods, rounding to amps, and powers below 6 A."
                    + (worstHasMinimum
                        ? ""
                        : " To plan with none of those, set " + Option.MIN_CURRENT + " 6.")
                : worstHasCurve && firstToDischarge != null
                    ? "As chargers cannot run below 6 A, and cars no faster than their curves, "
                        + loss
                        + " Plan with "
                        + Option.MIN_CURRENT
                        + " 6."
                    : "At the chargers' rated current, "
                        + loss
                        + " Plan with the true maximum power, as 7.36 for 32 A, or set "
                        + Option.VOLTAGE
                        + "."));
  }

  // Rounding to a charger's units often loses only some Wh.
  private static String toWattHours(double kwh) {
    return Numbers.plain(Math.rint(1000 * kwh) / 1000);
  }

  /**
   * The profiles for a request.
   *
   * @throws InvalidInputException if the chargers cannot follow the plan, or keep its hard limit
   */
  public static Profiles of(ProfileRequest request) {
    return new Profiles(request);
  }

  /** Whether a charger is surely AC, and so may be told its phases. */
  @Internal
  public boolean hasPhases(Session session) {
    return supply.isSurelyAc(session);
  }

  /** How the request wants options to be named. */
  @Internal
  public Spelling spelling() {
    return request.spelling;
  }

  static List<PowerSpan> pieces(List<Run> runs) {
    return runs.stream()
        .map(
            run ->
                new PowerSpan(
                    run.start().getEpochSecond(), run.end().getEpochSecond(), run.powerKw()))
        .toList();
  }

  /** A profile for each car, in the fleet's order. A site's own batteries get none. */
  public List<Profile> all() {
    return all.get();
  }

  /** The unit of the limits. */
  public ProfileRequest.Unit unit() {
    return request.unit;
  }

  /** What a car may draw after its planned departure. */
  public ProfileRequest.AfterEnd afterEnd() {
    return request.afterEnd;
  }

  /** The fleet's greatest power in any second of the plan. */
  public double plannedPeakKw() {
    return limits.plannedPeakKw();
  }

  /** The fleet's greatest power in any second, if each car draws all that its limit allows. */
  public double peakKw() {
    return limits.peakKw();
  }

  /** The planned energy that the limits keep out. */
  public double lostKwh() {
    return lostKwh;
  }

  /** What was assumed, and what was lost. */
  public List<String> warnings() {
    return request.spelling.sentences(warnings);
  }
}
