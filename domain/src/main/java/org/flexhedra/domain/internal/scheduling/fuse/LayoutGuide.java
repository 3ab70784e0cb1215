package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.OneWayStretches;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * The rough plan from which {@link LayoutPass} works out exact times of charging: each car's energy
 * in each time step, such as 6 kWh from 18:00 to 19:00, and what a kWh costs then. If a fuse or a
 * car's minimum power does not allow those 6 kWh, the prices show where the difference is cheapest
 * to make up.
 *
 * @param worth by car and step of its stay, the cost of a kWh, with the surcharge of any full
 *     circuit
 * @param prices by step, the cost of a kWh without such a surcharge
 * @param tie prices that differ by less than this count as equal
 * @param mostKwh the most that the fleet should take in each step
 * @param rampKwh the most by which the fleet's energy may rise from one step to the next
 */
@SuppressWarnings("ArrayRecordComponent") // Guides are never compared.
record LayoutGuide(
    StepEnergies energies,
    double[][] worth,
    double[] prices,
    double tie,
    double[] mostKwh,
    double rampKwh) {
  private LayoutGuide(
      StepEnergies energies, double[][] worth, double[] prices, double[] mostKwh, double rampKwh) {
    this(energies, worth, prices, 1e-4 * Vectors.maxAbs(prices) + 1e-12, mostKwh, rampKwh);
  }

  /**
   * The guide for energies on whole steps, priced by the optimum that they come from, which may be
   * on slots.
   */
  static LayoutGuide of(
      StepGoal goal, StepEnergies energies, Cars onSlots, Multipliers multipliers) {
    Cars cars = energies.cars;
    double[][] worth = new double[cars.size][];
    for (int car = 0; car < cars.size; car++) {
      worth[car] = new double[cars.staySteps(car)];
      for (int slot = onSlots.first[car]; slot <= onSlots.last[car]; slot++) {
        int step = onSlots.stepOf(slot);
        worth[car][step - cars.first[car]] +=
            multipliers.ofCar(car, slot)
                * (onSlots.toSecond(car, slot) - onSlots.fromSecond(car, slot))
                / (cars.toSecond(car, step) - cars.fromSecond(car, step));
      }
    }
    double[] loadKwh = energies.loadKwh();
    SeparableCost cost = goal.separable();
    return new LayoutGuide(
        energies,
        worth,
        IntStream.range(0, loadKwh.length)
            .mapToDouble(step -> cost.element(step).marginal(loadKwh[step]))
            .toArray(),
        goal.terms.roomUnderPeaksOf(loadKwh, goal.roomKwh),
        goal.rampKwh);
  }

  /**
   * The guide for energies whose prices are not known. A step with more load is taken to be
   * cheaper, since the plan chose it.
   */
  static LayoutGuide of(StepEnergies energies) {
    Cars cars = energies.cars;
    double[] prices = Vectors.scaled(energies.loadKwh(), -1);
    return new LayoutGuide(
        energies,
        IntStream.range(0, cars.size)
            .mapToObj(car -> Arrays.copyOfRange(prices, cars.first[car], cars.last[car] + 1))
            .toArray(double[][]::new),
        prices,
        Vectors.filled(prices.length, Double.POSITIVE_INFINITY),
        Double.POSITIVE_INFINITY);
  }

  /**
   * The guide for the stretches of one direction, at the prices that their owners meet on slots.
   * With {@code keepsTotals}, no step takes more than was planned, unless a car would otherwise go
   * short.
   */
  static LayoutGuide of(
      OneWayStretches stretches, Cars onSlots, CircuitPrices found, boolean keepsTotals) {
    Cars parts = stretches.energies.cars;
    Hedge hedge = parts.rules.hedge();
    double sign = parts.kind == Cars.Kind.DISCHARGING_STRETCH ? -1 : 1;
    double[][] worth = new double[parts.size][];
    for (int part = 0; part < parts.size; part++) {
      int car = stretches.owner[part];
      worth[part] = new double[parts.staySteps(part)];
      for (int slot = onSlots.first[car]; slot <= onSlots.last[car]; slot++) {
        int step = onSlots.stepOf(slot);
        if (step >= parts.first[part] && step <= parts.last[part]) {
          worth[part][step - parts.first[part]] +=
              (sign * found.ofCar(car, slot)
                      + (hedge == null || sign < 0
                          ? 0
                          : hedge.price() * hedge.chanceGone(onSlots, car, slot)))
                  * onSlots.hoursIn(car, slot)
                  / parts.hoursIn(part, step);
        }
      }
    }
    double[] prices = new double[parts.slots];
    for (int slot = 0; slot < onSlots.slots; slot++) {
      prices[onSlots.stepOf(slot)] +=
          sign
              * found.at(0, slot)
              * (onSlots.openSecondOf(slot + 1) - onSlots.openSecondOf(slot))
              / onSlots.horizon.stepSeconds();
    }
    return new LayoutGuide(
        stretches.energies,
        worth,
        prices,
        Vectors.plus(
            stretches.energies.loadKwh(),
            Vectors.filled(
                prices.length, keepsTotals ? Shortfall.NOISE_KWH : Double.POSITIVE_INFINITY)),
        Double.POSITIVE_INFINITY);
  }

  /**
   * The energy that a car should end with: its planned energy, or its minimum if the plan fell
   * short of that.
   */
  double wantedKwh(int car) {
    return Math.max(energies.totalKwh(car), energies.cars.leastKwh[car]);
  }
}
