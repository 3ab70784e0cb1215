package org.flexhedra.application;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.DischargeTotals;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/** The fleet's power in each step, with what that costs and the peak that it makes. */
public final class Load {
  private final StepGoal goal;
  private final double[] powerKw;
  private final double dischargedKwh;
  private final double wearCost;

  Load(StepGoal goal, double[] energyKwh) {
    this(goal, energyKwh, DischargeTotals.none(0));
  }

  Load(StepGoal goal, double[] energyKwh, DischargeTotals discharge) {
    dischargedKwh = Vectors.sum(discharge.kwh);
    wearCost = Vectors.sum(discharge.wearCost);
    this.goal = goal;
    this.powerKw = goal.powerKw(energyKwh);
  }

  /** The fleet's mean power in each step, without the base load. */
  public double[] powerKw() {
    return powerKw.clone();
  }

  /** The energy that cars and batteries give back. */
  public double dischargedKwh() {
    return dischargedKwh;
  }

  /** What that costs in wear. It is part of the {@link #cost}. */
  public double wearCost() {
    return wearCost;
  }

  /** The energy that the fleet takes, less what it gives back. */
  public double energyKwh() {
    return Vectors.sum(powerKw) * goal.horizon.stepHours();
  }

  /** All that the site generates. */
  public double generationKwh() {
    return goal.generationKwh();
  }

  /**
   * The generation that the fleet takes, and that would otherwise be fed in. Other load is served
   * first.
   */
  public double generationUsedKwh() {
    return IntStream.range(0, powerKw.length)
        .mapToDouble(
            step ->
                Math.min(
                    goal.surplusUsedKwh(
                        step, Math.max(0, powerKw[step]) * goal.horizon.stepHours()),
                    Math.max(0, goal.generationKw[step]) * goal.horizon.stepHours()))
        .sum();
  }

  /** The greatest mean total load of a step, with the base load; 0 if the site only exports. */
  public double peakKw() {
    return goal.peakKw(powerKw);
  }

  /** The money paid, if the goal has costs. The value of energy is not taken off. */
  public OptionalDouble cost() {
    return goal.goal.hasCosts()
        ? OptionalDouble.of(goal.cost(powerKw) + wearCost)
        : OptionalDouble.empty();
  }

  /**
   * The site's bill by item, if the goal has costs. Unlike the {@link #cost}, it has the other
   * load's energy and any fixed charge, and no wear.
   */
  public Optional<Bill> bill() {
    return goal.goal.hasCosts() ? Optional.of(new Bill(goal, powerKw)) : Optional.empty();
  }

  /**
   * What each kWh of the fleet costs in each step, on average. A position counts at its own price.
   */
  double[] meanPrices() {
    return IntStream.range(0, powerKw.length)
        .mapToDouble(
            step -> {
              double kwh = powerKw[step] * goal.horizon.stepHours();
              StepCost cost = goal.bill.step(step);
              return goal.position != null
                  ? goal.prices[step]
                  : Math.abs(kwh) > 1e-9 ? cost.of(kwh) / kwh : cost.marginal(0);
            })
        .toArray();
  }

  /** How far the load is from the goal's position, if it has one. */
  public Optional<Imbalance> imbalance() {
    return Optional.ofNullable(goal.position)
        .map(position -> Imbalance.of(position, Vectors.scaled(powerKw, goal.horizon.stepHours())));
  }
}
