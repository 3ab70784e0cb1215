package org.flexhedra.domain.internal.methods.devices;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * The site's power limits for drawing and for feeding in, converted to the least and the most kWh
 * that may pass in each period. {@link DeviceProgram}, the optimisation problem with variables for
 * each car and battery, takes its limits from here.
 *
 * <p>There are bounds for each branch and slot. A <em>branch</em> is the grid connection, or a
 * circuit whose limit the devices could reach. A <em>slot</em> is a step, or a part of one.
 */
public final class CircuitEnergyBounds {
  /**
   * Every room is widened by this, as an interior-point method needs bounds that are not exactly
   * tight.
   */
  public static final double WIDENING_KWH = 1e-9;

  public final SiteLimits site;
  public final BindingCircuits wiring;

  /** The limits in amperes, which come beside the bounds of the branches. */
  public final LineRooms lines;

  /** By branch, and by slot from the branch's first. All are finite. */
  public final double[][] leastKwh;

  public final double[][] mostKwh;

  /**
   * The cars must all be under the circuit {@code top}, which stands for the connection. The rooms
   * are by limit.
   */
  public CircuitEnergyBounds(
      SiteLimits site,
      int top,
      Cars cars,
      BindingCircuits.SlotKwh room,
      BindingCircuits.SlotKwh exportRoom) {
    this.site = site;
    Circuits tree = site.tree;
    BindingCircuits.SlotKwh in = car -> slot -> cars.capacityKwh(car, slot);
    BindingCircuits.SlotKwh out = car -> slot -> cars.maxDischargeKw(car) * cars.hoursIn(car, slot);
    wiring =
        new BindingCircuits(
            tree,
            top,
            cars,
            room,
            in,
            new BindingCircuits(tree, top, cars, exportRoom, out).circuit);
    lines = new LineRooms(site, top, cars, wiring, room, exportRoom);
    mostKwh = reach(cars, cars.size, cars::maxPowerKw, room);
    leastKwh = reach(cars, cars.bands == null ? 0 : cars.size, cars::maxDischargeKw, exportRoom);
    Arrays.setAll(leastKwh, branch -> Vectors.scaled(leastKwh[branch], -1));
  }

  /** The rooms that a goal's limits leave on each step's mean. */
  public static CircuitEnergyBounds of(StepGoal goal, Cars cars) {
    return new CircuitEnergyBounds(
        goal.circuits.site,
        Circuits.CONNECTION,
        cars,
        circuit ->
            circuit == Circuits.CONNECTION
                ? step -> goal.roomKwh[step]
                : goal.circuits.roomKwh(circuit),
        goal.circuits::exportRoomKwh);
  }

  /** A table of zeros with an entry for each slot of each branch. */
  public double[][] table() {
    return IntStream.range(0, wiring.branches)
        .mapToObj(branch -> new double[wiring.last[branch] + 1 - wiring.first[branch]])
        .toArray(double[][]::new);
  }

  /** Adds each branch's entries in such a table to those of all above it. */
  public void passUp(double[][] kwh) {
    for (int branch = wiring.branches - 1; branch > 0; branch--) {
      int parent = wiring.parent[branch];
      for (int place = 0; place < kwh[branch].length; place++) {
        kwh[parent][wiring.first[branch] - wiring.first[parent] + place] += kwh[branch][place];
      }
    }
  }

  /**
   * Each branch's room. A room that the first {@code count} devices cannot fill is cut to a little
   * more than they could use, so that it is finite.
   */
  private double[][] reach(
      Cars cars, int count, IntToDoubleFunction powerKw, BindingCircuits.SlotKwh room) {
    double[][] changeKw = table();
    double paddingKwh = cars.horizon.stepHours();
    for (int car = 0; car < count; car++) {
      double[] own = changeKw[wiring.branchOfCar[car]];
      int first = wiring.first[wiring.branchOfCar[car]];
      own[cars.first[car] - first] += powerKw.applyAsDouble(car);
      if (cars.last[car] + 1 - first < own.length) {
        own[cars.last[car] + 1 - first] -= powerKw.applyAsDouble(car);
      }
      paddingKwh = Math.max(paddingKwh, powerKw.applyAsDouble(car) * cars.horizon.stepHours());
    }
    double[][] kwh = table();
    for (int branch = wiring.branches - 1; branch >= 0; branch--) {
      IntToDoubleFunction roomKwh = room.of(wiring.circuit[branch]);
      double kw = 0;
      for (int slot = wiring.first[branch], place = 0;
          slot <= wiring.last[branch];
          slot++, place++) {
        kw += changeKw[branch][place];
        double reachKwh =
            kwh[branch][place]
                + kw * (cars.openSecondOf(slot + 1) - cars.openSecondOf(slot)) / 3600;
        kwh[branch][place] =
            Math.min(reachKwh + paddingKwh, roomKwh.applyAsDouble(slot) + WIDENING_KWH);
        if (branch > 0) {
          kwh[wiring.parent[branch]][slot - wiring.first[wiring.parent[branch]]] +=
              Math.min(reachKwh, kwh[branch][place]);
        }
      }
    }
    return kwh;
  }
}
