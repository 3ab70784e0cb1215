package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * A cost of linear e + quadratic e squared for the e kWh of each element, up to its limit. The
 * first kWh of an element may have a discount, as those from a surplus of sun do. The elements are
 * the steps and then the spare, which is linear and has no limit.
 */
public final class SeparableCost {
  public final double[] linear;
  public final double[] quadratic;
  public final double[] limitKwh;

  /** What is taken off the price of each element's first {@link #discountedKwh}. */
  public final double[] discount;

  public final double[] discountedKwh;
  private final double[] baseKwh;

  /** Takes an entry for each step. Ties go to the flattest sum of energy and {@code baseKwh}. */
  public SeparableCost(
      double[] linear, double[] quadratic, double spareCost, double[] limitKwh, double[] baseKwh) {
    this.linear = withSpare(linear, spareCost);
    this.quadratic = withSpare(quadratic, 0);
    this.limitKwh = withSpare(limitKwh, Double.POSITIVE_INFINITY);
    this.baseKwh = withSpare(baseKwh, 0);
    discount = new double[this.linear.length];
    discountedKwh = new double[this.linear.length];
  }

  /** This cost with a discount, from 0 up, on the first kWh of each step. */
  public SeparableCost withDiscount(double[] perKwh, double[] kwh) {
    SeparableCost cost = with(linear, linear[steps()], limitKwh);
    System.arraycopy(perKwh, 0, cost.discount, 0, steps());
    System.arraycopy(kwh, 0, cost.discountedKwh, 0, steps());
    return cost;
  }

  /** This cost if the discount held for every kWh. */
  public SeparableCost alwaysDiscounted() {
    return plus(Vectors.scaled(Arrays.copyOf(discount, steps()), -1))
        .withDiscount(new double[steps()], discountedKwh);
  }

  /**
   * Half the squared distance to a point, so that a step's marginal cost is its signed distance.
   */
  public static SeparableCost distanceTo(double[] pointKwh, double[] limitKwh) {
    int steps = pointKwh.length;
    return new SeparableCost(
        Vectors.scaled(pointKwh, -1), Vectors.filled(steps, 0.5), 0, limitKwh, new double[steps]);
  }

  /** {@link #distanceTo} with no limits. */
  public static SeparableCost distanceTo(double[] pointKwh) {
    return distanceTo(pointKwh, Vectors.filled(pointKwh.length, Double.POSITIVE_INFINITY));
  }

  /** A price for each step and for the spare. */
  public static SeparableCost linear(double[] prices, double spareCost, double[] limitKwh) {
    double[] zero = new double[prices.length];
    return new SeparableCost(prices, zero, spareCost, limitKwh, zero);
  }

  /** This cost with a spare so cheap that every car takes only its minimum. */
  public SeparableCost withLeastEnergy() {
    return with(linear, -2 * Vectors.maxAbs(linear) - 1, limitKwh);
  }

  /** This cost with a further price for each step. */
  public SeparableCost plus(double[] prices) {
    return with(Vectors.plus(prices, linear), linear[steps()], limitKwh);
  }

  /** This cost with other limits on the steps. */
  public SeparableCost limitedTo(double[] otherLimitKwh) {
    return with(linear, linear[steps()], otherLimitKwh);
  }

  private SeparableCost with(double[] prices, double spareCost, double[] limits) {
    int steps = steps();
    SeparableCost cost =
        new SeparableCost(
            Arrays.copyOf(prices, steps),
            Arrays.copyOf(quadratic, steps),
            spareCost,
            Arrays.copyOf(limits, steps),
            Arrays.copyOf(baseKwh, steps));
    System.arraycopy(discount, 0, cost.discount, 0, steps);
    System.arraycopy(discountedKwh, 0, cost.discountedKwh, 0, steps);
    return cost;
  }

  private static double[] withSpare(double[] steps, double spare) {
    double[] elements = Arrays.copyOf(steps, steps.length + 1);
    elements[steps.length] = spare;
    return elements;
  }

  public int steps() {
    return linear.length - 1;
  }

  /** The cost of one more kWh for an element that has {@code kwh}. */
  public double marginal(int element, double kwh) {
    return marginal(element, kwh, kwh < discountedKwh[element]);
  }

  /** The same, on a given side of the discount's end. */
  public double marginal(int element, double kwh, boolean discounted) {
    return linear[element] + 2 * quadratic[element] * kwh - (discounted ? discount[element] : 0);
  }

  /** Like {@link #marginal}, for the cost that breaks ties. A tied spare is free. */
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
      double room =
          Math.min(element < steps ? fleet.totalKwh() : fleet.spareKwh(), limitKwh[element]);
      double net = linear[element] - multipliers.values[element];
      double kink = discount[element] > 0 ? Math.min(room, discountedKwh[element]) : 0;
      gap +=
          Math.max(
              saving(
                  element,
                  elementKwh[element],
                  net,
                  cheapestKwh(element, net - discount[element], 0, kink)),
              saving(element, elementKwh[element], net, cheapestKwh(element, net, kink, room)));
    }
    return Math.max(0, gap);
  }

  private double cheapestKwh(int element, double slope, double least, double most) {
    return quadratic[element] > 0
        ? Math.max(least, Math.min(most, -slope / (2 * quadratic[element])))
        : slope < 0 ? most : least;
  }

  /**
   * How much cheaper another energy is. As one product, it keeps its digits when the two are near.
   */
  private double saving(int element, double kwh, double slope, double otherKwh) {
    return (kwh - otherKwh) * (slope + quadratic[element] * (kwh + otherKwh))
        - discount[element]
            * (Math.min(kwh, discountedKwh[element]) - Math.min(otherKwh, discountedKwh[element]));
  }
}
