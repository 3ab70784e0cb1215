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

  /**
   * For each of the {@link LineRooms#rows}, what a kWh on that line costs on top, in each of the
   * row's slots.
   */
  public final double[][] surcharges;

  private final CircuitEnergyBounds rooms;
  private final BindingCircuits wiring;
  // The prices that each group of cars meets, by slot from the first of the group's branch.
  private final double[][] byGroup;

  /** Takes the multipliers of each branch's rows. */
  public CircuitPrices(CircuitEnergyBounds rooms, double[][] multipliers, double[][] surcharges) {
    this.rooms = rooms;
    this.surcharges = surcharges;
    wiring = rooms.wiring;
    this.multipliers = multipliers[0].clone();
    byBranch =
        Arrays.stream(multipliers).map(own -> Vectors.scaled(own, -1)).toArray(double[][]::new);
    byGroup = rooms.lines.groups.stream().map(this::pricesOf).toArray(double[][]::new);
  }

  private double[] pricesOf(LineRooms.Group group) {
    double[] prices =
        group.rows().isEmpty() ? byBranch[group.branch()] : byBranch[group.branch()].clone();
    int first = wiring.first[group.branch()];
    for (LineRooms.Row row : group.rows()) {
      for (int place = 0; place < row.slots().length; place++) {
        int slot = row.slots()[place];
        if (slot >= first && slot <= wiring.last[group.branch()]) {
          prices[slot - first] +=
              row.side().factor(group.lineUse()) * surcharges[row.number()][place];
        }
      }
    }
    return prices;
  }

  CircuitPrices times(double factor) {
    return new CircuitPrices(
        rooms,
        Arrays.stream(byBranch).map(own -> Vectors.scaled(own, -factor)).toArray(double[][]::new),
        Arrays.stream(surcharges).map(own -> Vectors.scaled(own, factor)).toArray(double[][]::new));
  }

  public double at(int branch, int slot) {
    return byBranch[branch][slot - wiring.first[branch]];
  }

  /** The price that a car meets, behind its circuits and on its lines. */
  public double ofCar(int car, int slot) {
    return ofCar(car)[slot - wiring.first[wiring.branchOfCar[car]]];
  }

  /** All the prices that a car meets, by slot from the first of its branch. */
  public double[] ofCar(int car) {
    return byGroup[rooms.lines.groupOfCar[car]];
  }
}
