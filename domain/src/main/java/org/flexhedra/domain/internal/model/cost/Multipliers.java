package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * The Lagrange multipliers that prove a load optimal: a price for each step and for the spare, with
 * the fleet's cheapest load at those prices.
 */
public abstract class Multipliers {
  public final double[] values;

  protected Multipliers(double[] values) {
    this.values = values;
  }

  /** For cars with no circuits, whose cheapest load is a vertex of their set. */
  public static Multipliers of(double[] values, Envelope fleet) {
    return new Multipliers(values) {
      @Override
      public double[] cheapestKwh() {
        return fleet.vertex(Orders.ascending(values));
      }

      @Override
      public Multipliers mapped(DoubleUnaryOperator rising) {
        return of(Arrays.stream(values).map(rising).toArray(), fleet);
      }
    };
  }

  /** The load that is cheapest at these prices, with its spare. */
  public abstract double[] cheapestKwh();

  /** These prices, changed by a function that keeps their order. */
  public abstract Multipliers mapped(DoubleUnaryOperator rising);

  /** These prices as those of a proof. */
  public Duals duals() {
    return Duals.ofSteps(Arrays.copyOf(values, values.length - 1));
  }

  /** Whether circuits make the fleet's set smaller than its envelope. */
  public boolean knowsCircuits() {
    return false;
  }

  /** The price that a car meets in a slot, behind its circuits. */
  public double ofCar(int car, int slot) {
    return values[slot];
  }

  /** At least what a load, with its spare, costs more than the cheapest. */
  public double overpayment(double[] elementKwh) {
    return Vectors.dot(values, Vectors.minus(elementKwh, cheapestKwh()));
  }
}
