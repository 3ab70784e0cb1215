package org.flexhedra.domain.internal.scheduling.keep;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.LoadScale;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.FixedRuns;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.jspecify.annotations.Nullable;

/**
 * The charging schedules that the previous plan gave the cars, for an update that tries to leave
 * them unchanged. It tells whether each car could still follow its schedule, given its present
 * stay, powers and battery.
 *
 * <p>A schedule is a list of <em>runs</em>, times of constant power such as 11 kW from 18:00 to
 * 19:30. Only the part from the new plan's start on is held.
 */
public final class EarlierRuns {
  public final Cars cars;

  /** The energies of the runs that fit, and nothing for the other cars. */
  public final StepEnergies energies;

  private final List<@Nullable List<PowerSpan>> runs = new ArrayList<>();
  private final BitSet fitting = new BitSet();
  private final double[] secondKwh;
  private final double stepRoundingKwh;

  /** {@code byId} gives null for a car that is new. */
  public EarlierRuns(Cars cars, Function<String, @Nullable List<PowerSpan>> byId) {
    this.cars = cars;
    energies = new StepEnergies(cars);
    BatteryBounds bands = BatteryBounds.orCharging(cars);
    secondKwh = IntStream.range(0, cars.size).mapToDouble(car -> secondKwh(cars, car)).toArray();
    for (int car = 0; car < cars.size; car++) {
      List<PowerSpan> all = byId.apply(cars.id(car));
      runs.add(all == null ? null : PowerSpan.between(all, cars.openSecondOf(0), Long.MAX_VALUE));
    }
    for (int car : cars.inOrderOfStays()) {
      List<PowerSpan> own = runs.get(car);
      if (own != null && fits(car, own, bands)) {
        fitting.set(car);
        addUp(car, own);
      }
    }
    double squares = fitting.stream().mapToDouble(car -> secondKwh[car] * secondKwh[car]).sum();
    stepRoundingKwh =
        PowerSpan.ROUNDING_KW / 2 * cars.horizon.stepHours() * fitting.cardinality()
            + Math.sqrt(squares);
  }

  /** Whether runs keep a car's stay, powers and battery. They may leave it short. */
  private boolean fits(int car, List<PowerSpan> own, BatteryBounds bands) {
    long free = cars.fromSecond(car, cars.first[car]);
    double slackKwh = roundingKwh(car) / bands.efficiency[car];
    // Runs at the minimum power can only be shortened, and by whole seconds.
    double minKw = cars.minPowerKw(car);
    double excessKwh =
        secondKwh[car] == 0
                && own.stream().allMatch(run -> run.kw() <= minKw + PowerSpan.ROUNDING_KW)
            ? minKw / 3600
            : 0;
    double level = bands.efficiency[car] * energies.carriedKwh(car);
    double lastKw = 0;
    for (PowerSpan run : own) {
      double kw = Math.abs(run.kw());
      boolean gives = run.kw() < 0;
      if (!cars.isUnderCurve(
          car, level, run.kwSeconds() / 3600, run.seconds() / 3600.0, slackKwh)) {
        return false;
      }
      level += bands.rise(car, run.kwSeconds() / 3600);
      boolean turnsInAStep =
          run.kw() * lastKw < 0
              && cars.horizon.stepAtSecond(run.start()) == cars.horizon.stepAtSecond(free - 1);
      if (turnsInAStep
          || !(run.start() >= free
              && run.end() <= cars.toSecond(car, cars.last[car])
              && cars.hoursIn(car, cars.first[car]) > 0
              && kw
                  >= (gives ? cars.minDischargeKw(car) : cars.minPowerKw(car))
                      - PowerSpan.ROUNDING_KW
              && kw
                  <= (gives ? cars.maxDischargeKw(car) : cars.maxPowerKw(car))
                      + PowerSpan.ROUNDING_KW
              && level >= bands.floorKwh[car] - slackKwh
              && level <= bands.ceilingKwh[car] + slackKwh + excessKwh)) {
        return false;
      }
      free = run.end();
      lastKw = run.kw();
    }
    return level <= bands.endMostKwh[car] + slackKwh + excessKwh;
  }

  private void addUp(int car, List<PowerSpan> own) {
    for (PowerSpan run : own) {
      for (int step = cars.horizon.stepAtSecond(run.start());
          step <= cars.last[car] && cars.openSecondOf(step) < run.end();
          step++) {
        long seconds =
            Math.min(run.end(), cars.openSecondOf(step + 1))
                - Math.max(run.start(), cars.openSecondOf(step));
        energies.set(
            car,
            step,
            Math.min(
                cars.capacityKwh(car, step), energies.kwh(car, step) + run.kw() * seconds / 3600));
      }
    }
    roundTo(car, Math.max(cars.leastKwh[car], Math.min(cars.mostKwh[car], energies.totalKwh(car))));
  }

  /** Sets each car's total to its energy in a plan, where the two differ only by rounding. */
  public void roundTo(StepEnergies plan) {
    fitting.stream().forEach(car -> roundTo(car, plan.totalKwh(car)));
  }

  /** As in any plan, the energies are exact where the runs are rounded. */
  private void roundTo(int car, double exactKwh) {
    double missing = exactKwh - energies.totalKwh(car);
    boolean isRounding =
        cars.maxDischargeKw(car) == 0
            && !cars.isVehicle(car)
            && cars.taper(car) == null
            && Math.abs(missing) <= roundingKwh(car);
    for (int step = cars.last[car]; isRounding && missing != 0 && step >= cars.first[car]; step--) {
      double kwh = energies.kwh(car, step);
      double added =
          kwh > 0 ? Math.max(-kwh, Math.min(missing, cars.capacityKwh(car, step) - kwh)) : 0;
      energies.set(car, step, kwh + added);
      missing -= added;
    }
  }

  /**
   * How far a car's runs may be from its energy, as they have six decimals and last whole seconds.
   */
  public double roundingKwh(int car) {
    return cars.withEarlierStays(
        car,
        stay ->
            Shortfall.NOISE_KWH
                + PowerSpan.ROUNDING_KW * cars.staySteps(stay) * cars.horizon.stepHours()
                + secondKwh[stay]);
  }

  /** The same for the load of all cars in a step. The errors of whole seconds have either sign. */
  public double roundingOfAStepKwh() {
    return stepRoundingKwh;
  }

  /** How far a step's load may be off in all: by the runs' rounding, and by the method's. */
  public double roundingOfLoadKwh() {
    return stepRoundingKwh + StepGoal.LOAD_TOLERANCE * LoadScale.unitKwh(cars);
  }

  /**
   * The energy by which a car may be off because runs last whole seconds. It is 0 for a car that
   * can adjust its power instead.
   */
  private static double secondKwh(Cars cars, int car) {
    boolean hasOnePower =
        cars.minPowerKw(car) == cars.maxPowerKw(car)
            || cars.taper(car) != null
            || (cars.maxDischargeKw(car) > 0 && cars.minDischargeKw(car) > 0);
    return hasOnePower ? cars.minPowerKw(car) / 3600 : 0;
  }

  /** Whether a car has earlier runs that it could still follow. They may leave it short. */
  public boolean fits(int car) {
    return fitting.get(car);
  }

  /** Whether some cars have earlier runs, and each of those has the same runs among these. */
  public boolean areAllIn(Runs others) {
    return runs.stream().anyMatch(Objects::nonNull)
        && IntStream.range(0, cars.size)
            .allMatch(
                car -> {
                  List<PowerSpan> own = runs.get(car);
                  return own == null || PowerSpan.areAlike(own, PowerSpan.listOf(others, car));
                });
  }

  /** The number of cars that are new, or whose runs differ from their earlier ones. */
  public static int changed(
      Cars cars, Runs runs, Function<String, @Nullable List<PowerSpan>> byId) {
    return (int)
        IntStream.range(0, cars.size)
            .filter(
                car -> {
                  List<PowerSpan> own = byId.apply(cars.id(car));
                  return own == null
                      || !PowerSpan.areAlike(
                          PowerSpan.between(own, cars.openSecondOf(0), Long.MAX_VALUE),
                          PowerSpan.listOf(runs, car));
                })
            .count();
  }

  /** The earlier runs of the cars that are not planned again. */
  public FixedRuns without(BitSet moving) {
    StepEnergies kept = energies.ofFirst(cars);
    moving.stream().forEach(kept::clear);
    return new FixedRuns(
        kept,
        (car, sink) -> {
          if (!moving.get(car)) {
            Objects.requireNonNull(runs.get(car))
                .forEach(run -> sink.run(run.start(), run.end(), run.kw()));
          }
        });
  }
}
