package org.flexhedra.domain.internal.methods.devices;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.site.BindingCircuits;

/**
 * The shadow prices that come with a solved {@link DeviceProgram}: what one more kWh would cost at
 * each place and time. A place is a <em>branch</em>, the grid connection or a limited circuit, and
 * a time is a <em>slot</em>, a step or a part of one. The prices are the multipliers of the rows
 * that devices share. They prove the lower bound on the cost, and tell each device when charging is
 * cheap.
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
