package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * What a kWh is really worth in each time step once the limits are counted: if an hour at 0.10 is
 * full, and cars must use an hour at 0.30 in its place, a kWh in the full hour is worth 0.30 too.
 * From these prices follows a cost that no plan can beat, which shows how close to optimal a plan
 * is.
 *
 * <p>They are the Lagrange multipliers, which the optimiser finds along with the best total load of
 * a fleet that only charges. After the steps' prices comes one for the <em>spare</em>, an extra
 * step for the energy that cars could take and do not.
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

  /** These prices in the form that a proof stores. */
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

  /**
   * An upper bound on how much more a load, with its spare, costs at these prices than the cheapest
   * load.
   */
  public double overpayment(double[] elementKwh) {
    return Vectors.dot(values, Vectors.minus(elementKwh, cheapestKwh()));
  }
}
