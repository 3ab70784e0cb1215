package org.flexhedra.domain.internal.scheduling.charger;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.ChargingCurve;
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
   * @param fleet with each stay of a vehicle {@link VehicleArrivals#alone on its own}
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
    boolean anyDischarges = planned.stream().anyMatch(FleetLimits::discharges);
    Fleet atChargers = fleet.with(session -> atCharger(session, anyDischarges));
    cars =
        ChargingProblem.dischargingOnlyOnKnownLines(
            importLimits.site,
            CarRules.plain(false, anyDischarges)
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
                return limits.drawn(sessionOf(car), runs);
              }

              @Override
              public double resolutionKw(int car) {
                return limits.resolutionKw(sessionOf(car));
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

  /**
   * Each car is to get what it was planned to, whatever it asked for. Where nothing discharges, a
   * limit above a curve can break no fuse, so the layout may leave curves to the {@link
   * BatteryRefund}.
   */
  private Session atCharger(Session session, boolean anyDischarges) {
    Session.Builder own =
        session.toBuilder()
            .minEnergyKwh(0)
            .minPowerKw(limits.leastKw(session))
            .detail(Detail.PHASES, limits.phasesOf(session));
    ChargingCurve curve =
        anyDischarges ? session.battery().flatMap(Battery::chargingCurve).orElse(null) : null;
    // A curve below 6 A would let the layout use limits that no charger takes.
    own.detail(Detail.CURVE, curve == null ? null : curve.atLeast(limits.leastKw(session)));
    if (curve != null && !session.canDischarge()) {
      // A curve is laid out only as far as the car needs to get.
      own.minEnergyKwh(
          Math.min(
              session.energyKwh(),
              PowerSpan.kwhOf(planned.get(fleet.indexOf(session.id()).orElseThrow()))));
    }
    return own.build();
  }

  /** Runs that the chargers can follow; some may still break a limit. */
  public List<Runs> candidates() {
    boolean anyIsSlow = IntStream.range(0, cars.size).anyMatch(this::hasSlowRun);
    if (cars.bands != null) {
      return anyIsSlow
          ? List.of(
              fit.of(fit.withoutSlowRuns(laidOutAgain(car -> false), plannedRuns)),
              fit.of(fit.withoutSlowRuns(plannedRuns, plannedRuns)))
          : List.of(fit.of(plannedRuns));
    }
    IntPredicate isServed = car -> BatteryRefund.serves(sessionOf(car));
    Supplier<Runs> usual = () -> fit.of(anyIsSlow ? laidOutAgain(car -> false) : plannedRuns);
    if (IntStream.range(0, cars.size).noneMatch(isServed)) {
      // Sites with no limit in amperes keep the payloads of earlier releases.
      return List.of(
          importLimits.site.hasLines() ? refunded(usual.get(), plannedRuns) : usual.get());
    }
    List<Supplier<Runs>> attempts = new ArrayList<>();
    // A new layout does not know the curves, so cars with trips or curves first keep their runs.
    attempts.add(
        () -> refunded(fit.of(anyIsSlow ? laidOutAgain(isServed) : plannedRuns), plannedRuns));
    if (anyIsSlow) {
      attempts.add(
          () -> {
            Runs runs = usual.get();
            return refunded(runs, runs);
          });
    }
    // With few periods, the cars may fit beside each other only at an even power.
    attempts.add(
        () -> {
          Runs runs = usual.get();
          return refunded(
              PowerSpan.runsOf(car -> isServed.test(car) ? List.of() : PowerSpan.listOf(runs, car)),
              PowerSpan.runsOf(this::evenRunOf));
        });
    List<Runs> candidates = new ArrayList<>();
    for (Supplier<Runs> attempt : attempts) {
      Runs runs = attempt.get();
      candidates.add(runs);
      if (IntStream.range(0, cars.size)
          .filter(isServed)
          .allMatch(car -> distanceKwh(runs, car) == 0)) {
        break;
      }
    }
    return candidates;
  }

  private Session sessionOf(int car) {
    return fleet.session(cars.session[car]);
  }

  private double plannedKwh(int car) {
    return PowerSpan.kwhOf(planned.get(cars.session[car]));
  }

  private List<PowerSpan> evenRunOf(int car) {
    long start = cars.fromSecond(car, cars.first[car]);
    long end = cars.toSecond(car, cars.last[car]);
    return List.of(new PowerSpan(start, end, 3600 * plannedKwh(car) / Math.max(1, end - start)));
  }

  /**
   * @param wanted the runs from which a {@link BatteryRefund} starts
   */
  private Runs refunded(Runs runs, Runs wanted) {
    Layout drawn = fit.drawn(runs);
    RoundingRefund refund = new RoundingRefund(drawn, cars, importLimits);
    for (int car : new PriorityRanks(cars).highestFirst(Orders.identity(cars.size))) {
      Session session = sessionOf(car);
      double kwh = plannedKwh(car);
      if (BatteryRefund.serves(session)) {
        List<PowerSpan> offered = PowerSpan.listOf(drawn.unjoined(), car);
        BatteryRefund own = new BatteryRefund(limits, session, PowerSpan.listOf(wanted, car), kwh);
        if (own.isNeeded(offered)) {
          refund.replace(
              car,
              cars.fromSecond(car, cars.first[car]),
              cars.toSecond(car, cars.last[car]),
              room -> own.within(room, offered));
        }
      } else if (!cars.isStationary(car) && importLimits.site.hasLines()) {
        refund.refund(
            car,
            kwh,
            cars.toSecond(car, cars.last[car]),
            limits.resolutionKw(session),
            limits.mostKw(session));
      }
    }
    return fit.of(drawn.unjoined());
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
        && planned.get(cars.session[car]).stream().anyMatch(run -> isSlow(car, run));
  }

  private boolean isSlow(int car, PowerSpan run) {
    return Math.abs(run.kw())
        < (run.kw() < 0 ? cars.minDischargeKw(car) : cars.minPowerKw(car)) - PowerSpan.ROUNDING_KW;
  }

  /** By how much a candidate's energies differ from the plan's, summed over the cars. */
  public double distanceKwh(Runs runs) {
    return IntStream.range(0, cars.size).mapToDouble(car -> distanceKwh(runs, car)).sum();
  }

  private double distanceKwh(Runs runs, int car) {
    Session session = sessionOf(car);
    List<PowerSpan> own = PowerSpan.listOf(runs, car);
    if (!BatteryRefund.serves(session) || FleetLimits.discharges(planned.get(cars.session[car]))) {
      return Math.abs(PowerSpan.kwhOf(own) - plannedKwh(car));
    }
    Intake intake = new Intake(session);
    List<PowerSpan> drawn = limits.drawn(session, own);
    return intake.reaches(drawn, plannedKwh(car)) ? 0 : plannedKwh(car) - intake.kwhOf(drawn);
  }

  /**
   * Lays the cars that only charge out again, at 6 A or more and near to their planned times. The
   * other devices keep their runs, as moving those could push a battery out of bounds.
   *
   * @param stays the cars that only lose their runs below 6 A
   */
  private Runs laidOutAgain(IntPredicate stays) {
    BitSet keepsRuns = new BitSet();
    IntStream.range(0, cars.size)
        .filter(
            car ->
                stays.test(car)
                    || cars.isStationary(car)
                    || FleetLimits.discharges(planned.get(cars.session[car])))
        .forEach(keepsRuns::set);
    Runs kept =
        PowerSpan.runsOf(
            car ->
                !keepsRuns.get(car)
                    ? List.of()
                    : planned.get(cars.session[car]).stream()
                        .filter(run -> !(stays.test(car) && isSlow(car, run)))
                        .toList());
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
