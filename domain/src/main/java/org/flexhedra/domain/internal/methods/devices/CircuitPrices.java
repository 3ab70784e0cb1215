package org.flexhedra.domain.internal.methods.devices;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.site.BindingCircuits;

/**
 * What one more kWh would add to a plan's cost, at each place in the site's wiring and at each
 * time. A solver finds these prices along with the charging schedules. They tell each car when
 * charging is cheap, and prove how close to optimal the plan is.
 *
 * <p>They are the shadow prices of a solved {@link DeviceProgram}: the Lagrange multipliers of the
 * constraints that devices share. A place is a <em>branch</em>, the grid connection or a limited
 * circuit, and a time is a <em>slot</em>, a step or a part of one.
 */
public final class CircuitPrices {
  /** By branch, and by slot from the branch's first. */
  public final double[][] byBranch;

  /**
   * The multipliers of the connection's rows. For a slot's balance, that is minus the slot's price.
   */
  public final double[] multipliers;

  private final BindingCircuits wiring;

  /** Takes the multipliers of each branch's rows. */
  public CircuitPrices(BindingCircuits wiring, double[][] multipliers) {
    this.wiring = wiring;
    this.multipliers = multipliers[0].clone();
    byBranch =
        Arrays.stream(multipliers).map(own -> Vectors.scaled(own, -1)).toArray(double[][]::new);
  }

  CircuitPrices times(double factor) {
    return new CircuitPrices(
        wiring,
        Arrays.stream(byBranch).map(own -> Vectors.scaled(own, -factor)).toArray(double[][]::new));
  }

  public double at(int branch, int slot) {
    return byBranch[branch][slot - wiring.first[branch]];
  }

  /** The price that a car meets, behind its circuits. */
  public double ofCar(int car, int slot) {
    return at(wiring.branchOfCar[car], slot);
  }
}
