package org.flexhedra.domain.internal.scheduling.charger;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.internal.scheduling.fuse.PayloadFit;
import org.flexhedra.domain.internal.scheduling.fuse.RoundingRefund;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;

/**
 * Prepares a finished plan for export as charging profiles, when the site's limits must hold at
 * every second. A charger cannot run below 6 A, rounds its power, and takes only so many periods,
 * so following the plan as it stands could lose energy or break a limit. This class proposes a few
 * adjusted sets of runs that the chargers can follow. The caller has each candidate checked, and
 * picks one.
 */
public final class RunsFittedToChargers {
  private static final long STEP_SECONDS = 900;

  private final List<List<PowerSpan>> planned;
  private final Cars cars;
  private final FleetLimits limits;
  private final Fleet fleet;
  private final HardLimits importLimits;
  public final PayloadFit fit;
  private final Runs plannedRuns;

  /**
   * @param planned each session's runs
   * @param exportLimits the room for giving back
   */
  public RunsFittedToChargers(
      FleetLimits limits,
      Fleet fleet,
      List<List<PowerSpan>> planned,
      HardLimits importLimits,
      HardLimits exportLimits) {
    this.planned = planned;
    this.limits = limits;
    this.fleet = fleet;
    this.importLimits = importLimits;
    // Each car is to get what it was planned to, whatever it asked for.
    Fleet atChargers =
        fleet.with(
            session ->
                session.toBuilder()
                    .minEnergyKwh(0)
                    .minPowerKw(limits.leastKw(session))
                    .detail(Detail.PHASES, limits.phasesOf(session))
                    .build());
    cars =
        ChargingProblem.dischargingOnlyOnKnownLines(
            importLimits.site,
            CarRules.plain(false, planned.stream().anyMatch(FleetLimits::discharges))
                .place(atChargers, horizonOf(importLimits.room(Circuits.CONNECTION))));
    plannedRuns = PowerSpan.runsOf(car -> planned.get(cars.session[car]));
    BitSet batteries = new BitSet();
    cars.stationary().forEach(batteries::set);
    fit =
        new PayloadFit(
            cars,
            importLimits,
            exportLimits,
            new PayloadFit.Chargers() {
              @Override
              public List<PowerSpan> drawn(int car, List<PowerSpan> runs) {
                return limits.drawn(fleet.session(cars.session[car]), runs);
              }

              @Override
              public double resolutionKw(int car) {
                return limits.resolutionKw(fleet.session(cars.session[car]));
              }
            },
            batteries);
  }

  private static Horizon horizonOf(List<PowerSpan> room) {
    Instant start = Instant.ofEpochSecond(room.get(0).start());
    long seconds = room.get(room.size() - 1).end() - room.get(0).start();
    long stepSeconds = STEP_SECONDS * (1 + seconds / STEP_SECONDS / Horizon.MAX_STEPS);
    long steps = (seconds + stepSeconds - 1) / stepSeconds;
    return Horizon.of(
            start, start.plusSeconds(steps * stepSeconds), Duration.ofSeconds(stepSeconds))
        .openBetween(start, start.plusSeconds(seconds));
  }

  /** Runs that the chargers can follow; some may still break a limit. */
  public List<Runs> candidates() {
    boolean anyIsSlow = IntStream.range(0, cars.size).anyMatch(this::hasSlowRun);
    List<Supplier<Runs>> attempts =
        !anyIsSlow
            ? List.of(() -> plannedRuns)
            : cars.bands == null
                ? List.of(this::laidOutAgain)
                : List.of(
                    () -> fit.withoutSlowRuns(laidOutAgain(), plannedRuns),
                    () -> fit.withoutSlowRuns(plannedRuns, plannedRuns));
    List<Runs> fitted = attempts.stream().map(attempt -> fit.of(attempt.get())).toList();
    // Sites with no limit in amperes keep the payloads of earlier releases.
    return cars.bands == null && importLimits.site.hasLines()
        ? List.of(fit.of(refunded(fitted.get(0))))
        : fitted;
  }

  private Runs refunded(Runs runs) {
    Layout drawn = fit.drawn(runs);
    RoundingRefund refund = new RoundingRefund(drawn, cars, importLimits);
    for (int car : new PriorityRanks(cars).highestFirst(Orders.identity(cars.size))) {
      Session session = fleet.session(cars.session[car]);
      if (!cars.isStationary(car)) {
        refund.refund(
            car,
            PowerSpan.kwhOf(planned.get(cars.session[car])),
            cars.toSecond(car, cars.last[car]),
            limits.resolutionKw(session),
            limits.mostKw(session));
      }
    }
    return drawn.unjoined();
  }

  /**
   * One candidate's runs for each session. A session outside the horizon keeps its planned runs.
   */
  public List<List<PowerSpan>> bySession(Runs chosen) {
    List<List<PowerSpan>> bySession = new ArrayList<>(planned);
    for (int car = 0; car < cars.size; car++) {
      bySession.set(cars.session[car], PowerSpan.listOf(chosen, car));
    }
    return bySession;
  }

  private boolean hasSlowRun(int car) {
    return !cars.isStationary(car)
        && planned.get(cars.session[car]).stream()
            .anyMatch(
                run ->
                    Math.abs(run.kw())
                        < (run.kw() < 0 ? cars.minDischargeKw(car) : cars.minPowerKw(car))
                            - PowerSpan.ROUNDING_KW);
  }

  /** By how much a candidate's energies differ from the plan's, summed over the cars. */
  public double distanceKwh(Runs runs) {
    return IntStream.range(0, cars.size)
        .mapToDouble(
            car ->
                Math.abs(
                    PowerSpan.kwhOf(PowerSpan.listOf(runs, car))
                        - PowerSpan.kwhOf(planned.get(cars.session[car]))))
        .sum();
  }

  /**
   * Lays the cars that only charge out again, at 6 A or more and near to their planned times. The
   * other devices keep their runs, as moving those could push a battery out of bounds.
   */
  private Runs laidOutAgain() {
    BitSet keepsRuns = new BitSet();
    IntStream.range(0, cars.size)
        .filter(
            car -> cars.isStationary(car) || FleetLimits.discharges(planned.get(cars.session[car])))
        .forEach(keepsRuns::set);
    Runs kept =
        PowerSpan.runsOf(car -> keepsRuns.get(car) ? planned.get(cars.session[car]) : List.of());
    Cars charging = new Cars(cars.fleet, cars.horizon, false);
    StepEnergies energies =
        Layout.energiesOf(
            charging,
            PowerSpan.runsOf(
                car -> keepsRuns.get(car) ? List.of() : planned.get(cars.session[car])));
    Layout layout =
        Layout.within(
            keepsRuns.isEmpty() ? importLimits : importLimits.beside(cars, kept), energies);
    return (car, sink) -> (keepsRuns.get(car) ? kept : layout).forEach(car, sink);
  }

  /** The refusal for when no payloads keep the limits beside the site's own batteries. */
  public InvalidInputException refusal(HardLimits.Breach breach) {
    return new InvalidInputException(
        "No payloads keep the hard limit of "
            + importLimits.site.nameOf(breach.limit())
            + ": at "
            + Times.local(breach.time(), cars.horizon.zone())
            + " it would be broken by "
            + importLimits.site.amountOf(breach.limit(), breach.overKw())
            + ". A battery of the site follows its own schedule, and the chargers cannot run at"
            + " the powers that match it. Plan again with "
            + Option.MIN_POWER
            + " "
            + Numbers.plain(
                IntStream.range(0, cars.size)
                    .filter(car -> !cars.isStationary(car))
                    .mapToDouble(cars::minPowerKw)
                    .max()
                    .orElse(0))
            + ", and use "
            + Option.UNIT
            + " W with no "
            + Option.MAX_PERIODS
            + ".");
  }
}
