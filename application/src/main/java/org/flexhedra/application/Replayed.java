package org.flexhedra.application;

import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.replay.TrueDraw;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.DischargeTotals;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cars.UncontrolledCharging;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;

/**
 * The results of one charging strategy in a {@link Simulation}, which replays a past log of
 * sessions to compare strategies such as uncontrolled charging and live planning. It holds the load
 * and the unserved energy of each time step, so that costs and shortfalls can be summed over any
 * part of the log. A car's need and shortfall count in the step in which it leaves.
 */
final class Replayed {
  // A driver who lacks more than this share of the minimum notices.
  private static final double NOTICED = 0.1;

  final Load load;
  private final StepGoal goal;
  private final double[] loadKwh;
  private final DischargeTotals discharge;
  private final double[] neededKwh;
  private final double[] unservedKwh;
  private final double[] drivers;
  private final double[] shortDrivers;

  Replayed(
      StepGoal goal, Cars cars, double[] loadKwh, DischargeTotals discharge, double[] missingKwh) {
    this.goal = goal;
    this.loadKwh = loadKwh;
    this.discharge = discharge;
    load = new Load(goal, loadKwh, discharge);
    neededKwh = new double[cars.slots];
    unservedKwh = new double[cars.slots];
    drivers = new double[cars.slots];
    shortDrivers = new double[cars.slots];
    for (int car = 0; car < cars.size; car++) {
      // A vehicle's need may be more than fits in its stay.
      double kwh = cars.isVehicle(car) ? Math.max(0, cars.leastKeptKwh(car)) : cars.leastKwh[car];
      neededKwh[cars.last[car]] += kwh;
      unservedKwh[cars.last[car]] += missingKwh[car];
      drivers[cars.last[car]] += cars.isStationary(car) ? 0 : 1;
      shortDrivers[cars.last[car]] +=
          !cars.isStationary(car) && missingKwh[car] > NOTICED * kwh ? 1 : 0;
    }
  }

  /** The cars have their real stays, and all that they need. */
  static Replayed of(StepGoal goal, Cars cars, StepEnergies energies) {
    return new Replayed(
        goal,
        cars,
        energies.loadKwh(),
        DischargeTotals.of(energies),
        Shortfall.perCar(cars, energies, Shortfall.NOISE_KWH));
  }

  /**
   * {@code runs} are needed for the cars with a trip or a curve, of which only vehicles can go
   * short.
   */
  static Replayed uncontrolled(StepGoal goal, Cars cars, List<List<PowerSpan>> runs) {
    double[] loadKwh =
        UncontrolledCharging.loadKwh(
            cars,
            car -> cars.isStationary(car) || TrueDraw.follows(cars, car) ? 0 : cars.mostKwh[car]);
    double[] missingKwh = new double[cars.size];
    if (cars.trips != null) {
      StepEnergies drawn =
          Layout.energiesOf(
              cars,
              PowerSpan.runsOf(car -> TrueDraw.follows(cars, car) ? runs.get(car) : List.of()));
      loadKwh = Vectors.plus(loadKwh, drawn.loadKwh());
      double[] allKwh = Shortfall.perCar(cars, drawn, Shortfall.NOISE_KWH);
      Arrays.setAll(missingKwh, car -> cars.isVehicle(car) ? allKwh[car] : 0);
    }
    return new Replayed(goal, cars, loadKwh, DischargeTotals.none(cars.slots), missingKwh);
  }

  double[] costPerStep() {
    double[] powerKw = load.powerKw();
    return IntStream.range(0, powerKw.length)
        .mapToDouble(step -> goal.energyCost(step, powerKw[step]) + discharge.wearCost[step])
        .toArray();
  }

  Simulation.Figures total() {
    return figures(0, loadKwh.length, load.cost());
  }

  /** The steps of one month, with the demand charges that are billed for that month alone. */
  Simulation.Figures ofMonth(YearMonth month, int from, int to) {
    double[] totalKw = Vectors.plus(load.powerKw(), goal.baseKw);
    boolean isBare = goal.goal.peaks().all.stream().anyMatch(PeakRules.Rule::isDueOnce);
    double demandCost =
        goal.peaks.stream()
            .filter(
                peak ->
                    peak.period().equals(month.toString())
                        && !(isBare && peak.name().equals(PeakRules.PLAIN)))
            .mapToDouble(peak -> peak.pricePerKw() * peak.billedKw(totalKw))
            .sum();
    return figures(
        from,
        to,
        goal.goal.hasCosts()
            ? OptionalDouble.of(Vectors.sum(costPerStep(), from, to) + demandCost)
            : OptionalDouble.empty());
  }

  private Simulation.Figures figures(int from, int to, OptionalDouble cost) {
    ToDoubleFunction<double[]> sum = values -> Vectors.sum(values, from, to);
    ToDoubleBiFunction<double[], double[]> share =
        (part, whole) ->
            sum.applyAsDouble(whole) > 0 ? sum.applyAsDouble(part) / sum.applyAsDouble(whole) : 0;
    return new Simulation.Figures(
        cost,
        Math.max(
            0,
            Vectors.max(Arrays.copyOfRange(Vectors.plus(load.powerKw(), goal.baseKw), from, to))),
        sum.applyAsDouble(loadKwh),
        sum.applyAsDouble(unservedKwh),
        sum.applyAsDouble(discharge.kwh),
        share.applyAsDouble(unservedKwh, neededKwh),
        share.applyAsDouble(shortDrivers, drivers));
  }
}
