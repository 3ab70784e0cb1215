package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Turns each car's planned energy per time step into exact times and powers of charging, such as 11
 * kW from 18:04:30 to 18:40:00, so that no power limit is broken in any second.
 *
 * <p>Those periods are called <em>runs</em>, and the planned energies come from a {@link
 * LayoutGuide}. The pass goes through the steps once, in the order of time, and makes a {@link
 * StepLayout} for each.
 *
 * <p>A car may take less or more than planned in a step to save a start, and {@link
 * LaterStepRepair} makes up for that in later steps. If the repair costs too much, the step is done
 * again, closer to the guide.
 */
final class LayoutPass {
  // For each try at a step, the share of its spare capacity in later steps that a car may count on.
  // A high share saves starts, and a low share keeps closer to the guide.
  private static final double[] TRUST = {0.75, 0.1, 0};
  // The loss that is accepted without another try, as a share of the step's cost.
  private static final double BEARABLE_LOSS = 1e-3;

  private final Layout layout;
  private final Map<Integer, Map<Integer, Double>> passedShare = new TreeMap<>();

  private final LayoutGuide guide;
  private final Cars cars;
  private final HardLimits hardLimits;
  private final BindingLimits binding;
  private final int shortest;
  private final RemainingStepEnergies quotas;
  private final LaterStepRepair repair;
  private final CarInStep.State[] states;
  private double loadBeforeKwh = Double.POSITIVE_INFINITY;

  /**
   * No run or pause is shorter than {@code shortest} seconds, unless a circuit's room drops. Energy
   * that fits in no such run is left out.
   */
  LayoutPass(LayoutGuide guide, HardLimits hardLimits, BindingLimits binding, int shortest) {
    this.guide = guide;
    this.hardLimits = hardLimits;
    this.binding = binding;
    this.shortest = shortest;
    cars = guide.energies().cars;
    layout = new Layout(cars);
    quotas = new RemainingStepEnergies(guide);
    repair = new LaterStepRepair(guide, quotas, hardLimits);
    states =
        IntStream.range(0, cars.size)
            .mapToObj(
                car ->
                    new CarInStep.State(
                        guide.energies().totalKwh(car) * 3600, 0, Long.MIN_VALUE / 2))
            .toArray(CarInStep.State[]::new);
  }

  SweptLayout run(Deadline deadline) {
    int[] byArrival =
        Orders.ascending(Arrays.stream(cars.first, 0, cars.size).asDoubleStream().toArray());
    List<Integer> present = new ArrayList<>();
    for (int step = 0, known = 0; step < cars.slots; step++) {

      for (; known < cars.size && cars.first[byArrival[known]] == step; known++) {
        present.add(byArrival[known]);
      }
      deadline.requireNotOverdue();
      int currentStep = step;
      present.removeIf(car -> cars.last[car] < currentStep);
      present.sort(
          Comparator.<Integer>comparingInt(car -> binding.of(car).circuit())
              .thenComparingInt(car -> car));
      keep(step, best(step, present, deadline.passed()));
    }
    return new SweptLayout(layout, passedShare);
  }

  /**
   * The best layout of a step: cars may stray from the guide, unless the later steps then cost too
   * much more. The remaining quotas are updated to match that layout.
   */
  private StepLayout best(int step, List<Integer> present, boolean inHaste) {
    StepLayout best = attempt(step, present, inHaste ? 0 : TRUST[0]);
    if (inHaste || !best.isTight()) {
      best.carsInStep.forEach(
          carInStep -> quotas.settle(carInStep.terms.car(), step, carInStep.takenKwh()));
      return best;
    }
    LaterStepRepair.Snapshot before = repair.after(step, present);
    double bearable = BEARABLE_LOSS * Vectors.maxAbs(guide.prices()) * best.takenKwh();
    double loss = before.lossAfter(best.carsInStep);
    LaterStepRepair.Snapshot after = repair.after(step, present);
    for (int index = 1; index < TRUST.length && loss > bearable; index++) {
      before.restore();
      StepLayout other = attempt(step, present, TRUST[index]);
      double otherLoss = before.lossAfter(other.carsInStep);
      if (otherLoss < loss - bearable) {
        best = other;
        loss = otherLoss;
        after = repair.after(step, present);
      }
    }
    after.restore();
    return best;
  }

  private StepLayout attempt(int step, List<Integer> present, double trust) {
    return new StepLayout(
        guide,
        hardLimits,
        binding,
        step,
        Math.min(guide.mostKwh()[step], loadBeforeKwh + guide.rampKwh()),
        present.stream()
            .map(
                car ->
                    new StepLayout.Booking(
                        termsOf(car, step, trust), states[car], quotas.kwh(car, step)))
            .toList());
  }

  private CarInStep.Terms termsOf(int car, int step, double trust) {
    double nextKwh = quotas.kwh(car, step + 1);
    double nextKw =
        nextKwh > Shortfall.NOISE_KWH
            ? Math.max(
                cars.minPowerKw(car),
                Math.min(
                    cars.maxPowerKw(car),
                    nextKwh
                        * 3600
                        / (cars.toSecond(car, step + 1) - cars.fromSecond(car, step + 1))))
            : 0;
    return new CarInStep.Terms(
        car,
        cars.fromSecond(car, step),
        cars.toSecond(car, step),
        cars.toSecond(
            car, nextKw > 0 || quotas.isNoDearer(car, step + 1, step) ? cars.last[car] : step),
        cars.minPowerKw(car),
        cars.maxPowerKw(car),
        shortest,
        nextKw,
        quotas.outlook(car, step, trust));
  }

  private void keep(int step, StepLayout done) {
    for (CarInStep carInStep : done.carsInStep) {
      carInStep.runs.forEach(run -> PowerSpan.append(layout.of(carInStep.terms.car()), run));
      states[carInStep.terms.car()] =
          new CarInStep.State(carInStep.energyLeft, carInStep.runKw, carInStep.since);
    }
    loadBeforeKwh = done.takenKwh();
    done.passedShares()
        .forEach(
            (row, share) ->
                passedShare
                    .computeIfAbsent(binding.limit[row], limit -> new TreeMap<>())
                    .put(step, share));
  }
}
