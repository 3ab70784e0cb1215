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
import org.flexhedra.domain.internal.model.site.BindingCircuits;

/** Lays a guide's energies out as runs that keep every fuse at every second, step after step. */
final class LayoutPass {
  // The share of its spare time in later steps that a car may count on. More saves starts, and less
  // keeps to the guide.
  private static final double[] TRUST = {0.75, 0.1, 0};
  // Of a step's cost.
  private static final double BEARABLE_LOSS = 1e-3;

  final Layout layout;

  /**
   * For each circuit that could not pass its planned energy in some steps, the share that it did
   * pass there.
   */
  final Map<Integer, Map<Integer, Double>> passedShare = new TreeMap<>();

  private final LayoutGuide guide;
  private final Cars cars;
  private final HardLimits fuses;
  private final BindingCircuits wiring;
  private final int shortest;
  private final RemainingStepEnergies quotas;
  private final LaterStepRepair repair;
  private final CarInStep.State[] states;
  private double loadBeforeKwh = Double.POSITIVE_INFINITY;

  /**
   * No run or pause is shorter than {@code shortest} seconds, unless a room falls. Energy that
   * finds no such run is left out.
   */
  LayoutPass(LayoutGuide guide, HardLimits fuses, BindingCircuits wiring, int shortest) {
    this.guide = guide;
    this.fuses = fuses;
    this.wiring = wiring;
    this.shortest = shortest;
    cars = guide.energies().cars;
    layout = new Layout(cars);
    quotas = new RemainingStepEnergies(guide);
    repair = new LaterStepRepair(guide, quotas, fuses);
    states =
        IntStream.range(0, cars.size)
            .mapToObj(
                car ->
                    new CarInStep.State(
                        guide.energies().totalKwh(car) * 3600, 0, Long.MIN_VALUE / 2))
            .toArray(CarInStep.State[]::new);
  }

  LayoutPass run(Deadline deadline) {
    int[] byArrival =
        Orders.ascending(Arrays.stream(cars.first, 0, cars.size).asDoubleStream().toArray());
    List<Integer> present = new ArrayList<>();
    for (int step = 0, known = 0; step < cars.slots; step++) {

      for (; known < cars.size && cars.first[byArrival[known]] == step; known++) {
        present.add(byArrival[known]);
      }
      int own = step;
      present.removeIf(car -> cars.last[car] < own);
      present.sort(
          Comparator.<Integer>comparingInt(car -> wiring.branchOfCar[car])
              .thenComparingInt(car -> car));
      keep(step, best(step, present, deadline.passed()));
    }
    return this;
  }

  /**
   * Lets cars stray from the guide, unless the later steps then cost more. It leaves the quotas
   * settled.
   */
  private StepLayout best(int step, List<Integer> present, boolean inHaste) {
    StepLayout best = attempt(step, present, inHaste ? 0 : TRUST[0]);
    if (inHaste || !best.isTight()) {
      best.charges.forEach(charge -> quotas.settle(charge.terms.car(), step, charge.takenKwh()));
      return best;
    }
    LaterStepRepair.Future before = repair.after(step, present);
    double bearable = BEARABLE_LOSS * Vectors.maxAbs(guide.prices()) * best.takenKwh();
    double loss = before.lossAfter(best.charges);
    LaterStepRepair.Future after = repair.after(step, present);
    for (int index = 1; index < TRUST.length && loss > bearable; index++) {
      before.restore();
      StepLayout other = attempt(step, present, TRUST[index]);
      double otherLoss = before.lossAfter(other.charges);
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
        fuses,
        wiring,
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
    for (CarInStep charge : done.charges) {
      charge.pieces.forEach(piece -> PowerSpan.append(layout.of(charge.terms.car()), piece));
      states[charge.terms.car()] = new CarInStep.State(charge.left, charge.runKw, charge.since);
    }
    loadBeforeKwh = done.takenKwh();
    done.passedShares()
        .forEach(
            (branch, share) ->
                passedShare
                    .computeIfAbsent(wiring.circuit[branch], circuit -> new TreeMap<>())
                    .put(step, share));
  }
}
