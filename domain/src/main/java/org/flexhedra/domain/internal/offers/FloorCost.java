package org.flexhedra.domain.internal.offers;

import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * What a floor under a day's load adds to the cost of its energy, as the cars must then charge in
 * dearer steps too. The cost is convex in the floor, so each tangent is a lower bound on all of it.
 */
final class FloorCost {
  private final SeparableSolver solver;
  private final SeparableCost bill;
  private final double[] atOnceKwh;
  private final double totalKwh;
  private final double penaltyPerKwh;
  private final double withNoFloor;

  /** The cost of a floor, and how fast it rises with each step's kWh. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Tangent(double cost, double[] perKwh) {}

  private FloorCost(StepGoal goal, LikeDay day, double penaltyPerKwh) {
    Envelope fleet = day.withCalls();
    solver = SeparableSolver.outline(fleet, goal.horizon);
    // A kWh above the limit is dear and not forbidden, as some days may have too many cars for it.
    SeparableCost plain = goal.separable();
    double dearest = penaltyPerKwh + 2 * Vectors.maxAbs(plain.prices());
    bill =
        plain
            .withSteps(
                step ->
                    Double.isFinite(goal.roomKwh[step])
                        ? plain
                            .element(step)
                            .plus(dearest, 0)
                            .cheaperBelow(goal.roomKwh[step], dearest)
                        : plain.element(step))
            .limitedTo(Vectors.filled(fleet.steps(), Double.POSITIVE_INFINITY));
    atOnceKwh = day.atOnceKwh();
    totalKwh = fleet.totalKwh();
    this.penaltyPerKwh = dearest;
    withNoFloor = costOf(solver.solveUnlimited(bill, Deadline.none()).energyKwh);
  }

  /**
   * Empty if the goal puts no price on energy.
   *
   * @param penaltyPerKwh the least that a kWh below the floor costs
   */
  static Optional<FloorCost> of(StepGoal goal, LikeDay day, double penaltyPerKwh) {
    return goal.goal.prices().isPresent() || goal.goal.priceSlope().isPresent()
        ? Optional.of(new FloorCost(goal.withoutReserve(), day, penaltyPerKwh))
        : Optional.empty();
  }

  Tangent at(double[] floorKwh) {
    double[] leastKwh = Vectors.plus(atOnceKwh, floorKwh);
    FoundLoad load =
        solver.solveUnlimited(
            bill.withSteps(step -> bill.element(step).cheaperBelow(leastKwh[step], penaltyPerKwh)),
            Deadline.none());
    double cost = costOf(load.energyKwh) - withNoFloor;
    double[] perKwh = new double[floorKwh.length];
    for (int step = 0; step < perKwh.length; step++) {
      double kwh = load.energyKwh[step];
      cost += penaltyPerKwh * Math.max(0, leastKwh[step] - kwh);
      // A step that is held at its floor pays its own price for a kWh that is worth only its
      // multiplier.
      double premium = bill.element(step).marginal(kwh) - load.multipliers.values[step];
      double roundingKwh = 1e-9 * totalKwh;
      perKwh[step] =
          kwh > leastKwh[step] + roundingKwh ? 0 : Math.max(0, Math.min(penaltyPerKwh, premium));
    }
    return new Tangent(cost, perKwh);
  }

  private double costOf(double[] loadKwh) {
    return IntStream.range(0, loadKwh.length)
            .mapToDouble(step -> bill.element(step).of(loadKwh[step]))
            .sum()
        + bill.sparePrice() * (totalKwh - Vectors.sum(loadKwh));
  }
}
