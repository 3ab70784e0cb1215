package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * A cost for the fleet's charging in which each time step is priced on its own, and has its own
 * upper limit on energy. It is the form that the fast planning methods {@code split} and {@code
 * flow} can minimise, so it has nothing that ties steps together, such as a charge on the peak.
 *
 * <p>Each step's cost is convex. Its <em>elements</em> are the steps and then the <em>spare</em>,
 * an extra step for the energy that cars could take and do not, which has one price and no limit.
 */
public final class SeparableCost {
  public final double[] limitKwh;
  private final StepCost[] elements;
  // Among equally cheap loads, the one whose sum with this is flattest wins.
  private final double[] baseKwh;

  private SeparableCost(
      int steps, IntFunction<StepCost> ofStep, double sparePrice, double[] limit, double[] base) {
    elements = new StepCost[steps + 1];
    Arrays.setAll(elements, at -> at < steps ? ofStep.apply(at) : StepCost.linear(sparePrice));
    limitKwh = Arrays.copyOf(limit, steps + 1);
    limitKwh[steps] = Double.POSITIVE_INFINITY;
    baseKwh = base;
  }

  /**
   * An objective without its peak charges, less a constant. Tracking always gets the 2-norm, since
   * on these sets its nearest point is nearest in every other p-norm too.
   */
  static SeparableCost of(CostTerms terms, double[] limitKwh, double[] baseKwh) {
    Tracking tracking = terms.tracking();
    return tracking != null
        ? distanceTo(tracking.signalKwh(), limitKwh)
        : new SeparableCost(
            baseKwh.length,
            step -> terms.step(step).convexPartAbove(0),
            terms.energyValue(),
            limitKwh,
            baseKwh);
  }

  /**
   * Half the squared distance to a point, so that a step's marginal cost is its signed distance.
   */
  public static SeparableCost distanceTo(double[] pointKwh, double[] limitKwh) {
    int steps = pointKwh.length;
    return new SeparableCost(
        steps,
        step -> StepCost.squaredDistanceTo(pointKwh[step], 0.5),
        0,
        limitKwh,
        new double[steps]);
  }

  /** {@link #distanceTo} with no limits. */
  public static SeparableCost distanceTo(double[] pointKwh) {
    return distanceTo(pointKwh, Vectors.filled(pointKwh.length, Double.POSITIVE_INFINITY));
  }

  /** A price for each step and for the spare. */
  public static SeparableCost linear(double[] prices, double sparePrice, double[] limitKwh) {
    int steps = prices.length;
    return new SeparableCost(
        steps, step -> StepCost.linear(prices[step]), sparePrice, limitKwh, new double[steps]);
  }

  /** This cost if each step's lowest segment went on for ever. */
  public SeparableCost withoutKinks() {
    return withSteps(step -> elements[step].lowestSegment());
  }

  /** This cost with a further price for each step. */
  public SeparableCost plus(double[] prices) {
    return withSteps(step -> elements[step].plus(prices[step], 0));
  }

  /** This cost with a spare so cheap that every car takes only its minimum. */
  public SeparableCost withLeastEnergy() {
    return new SeparableCost(
        steps(), this::element, -2 * Vectors.maxAbs(prices()) - 1, limitKwh, baseKwh);
  }

  /** This cost with other limits on the steps. */
  public SeparableCost limitedTo(double[] otherLimitKwh) {
    return new SeparableCost(steps(), this::element, sparePrice(), otherLimitKwh, baseKwh);
  }

  /** This cost with other costs for the steps, which must be convex. */
  public SeparableCost withSteps(IntFunction<StepCost> ofStep) {
    return new SeparableCost(steps(), ofStep, sparePrice(), limitKwh, baseKwh);
  }

  public int steps() {
    return elements.length - 1;
  }

  public StepCost element(int element) {
    return elements[element];
  }

  public double sparePrice() {
    return elements[steps()].price();
  }

  /** Each element's marginal cost at no energy, at the price of its highest segment. */
  public double[] prices() {
    return Arrays.stream(elements)
        .mapToDouble(cost -> cost.marginal(cost.kinks().length, 0))
        .toArray();
  }

  public boolean hasSquares() {
    return IntStream.range(0, steps()).anyMatch(step -> elements[step].square() > 0);
  }

  /** The marginal of the cost that breaks ties. A tied spare is free. */
  public double tieBreakingMarginal(int element, double kwh) {
    return element == steps() ? 0 : kwh + baseKwh[element];
  }

  /**
   * How much cheaper than {@code energyKwh} any load of the fleet within the limits can be. This is
   * a Lagrangian bound: it holds for any multipliers, and is 0 for an optimum and its own.
   *
   * @param energyKwh the kWh of each step
   * @param multipliers one for each element
   */
  public double gap(double[] energyKwh, Multipliers multipliers, Envelope fleet) {
    int steps = steps();
    double[] elementKwh = Arrays.copyOf(energyKwh, steps + 1);
    elementKwh[steps] = fleet.totalKwh() - Vectors.sum(energyKwh, 0, steps);
    double gap = multipliers.overpayment(elementKwh);
    for (int element = 0; element <= steps; element++) {
      double roomKwh =
          Math.min(element < steps ? fleet.totalKwh() : fleet.spareKwh(), limitKwh[element]);
      StepCost cost = elements[element];
      double paid = multipliers.values[element];
      gap += cost.difference(elementKwh[element], cost.cheapestKwh(paid, 0, roomKwh), paid);
    }
    return Math.max(0, gap);
  }
}
