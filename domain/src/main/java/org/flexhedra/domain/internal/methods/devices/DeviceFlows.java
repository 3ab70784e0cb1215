package org.flexhedra.domain.internal.methods.devices;

import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * A solver's raw answer: how many kWh each car or battery charges, and how many it discharges, at
 * each time. It must be tidied before a charger can follow it, since it may have a battery take 3
 * kWh and give 1 kWh at once.
 *
 * <p>It is the solution of a {@link DeviceProgram}, and has both energies for each <em>slot</em>,
 * which is a time step or a part of one.
 */
public record DeviceFlows(StepEnergies in, StepEnergies out) {
  public DeviceFlows(Cars cars) {
    this(new StepEnergies(cars), new StepEnergies(cars));
  }

  /** Copies a device's schedule, which begins at {@code start} in both arrays. */
  public void set(int car, double[] inKwh, double[] outKwh, int start) {
    Cars cars = in.cars;
    System.arraycopy(
        inKwh, start, in.page(car), in.base(car) + cars.first[car], cars.staySteps(car));
    System.arraycopy(
        outKwh, start, out.page(car), out.base(car) + cars.first[car], cars.staySteps(car));
  }

  /**
   * Gives a car the schedule of car {@code other} in {@code from}, which must have the same stay.
   */
  public void copy(int car, DeviceFlows from, int other) {
    in.copy(car, from.in, other);
    out.copy(car, from.out, other);
  }

  /**
   * What a car's schedule costs, as this device. The prices of its stay begin at {@code offset}.
   */
  public double cost(int car, Device device, double[] prices, int offset) {
    return BestResponse.cost(
        device, prices, offset, in.page(car), out.page(car), in.base(car) + device.first);
  }

  /** By how much a device's level rises in a slot. */
  public double rise(int car, int slot, double efficiency) {
    return efficiency * in.kwh(car, slot) - out.kwh(car, slot) / efficiency;
  }

  /** A device's level at the end. */
  public double endKwh(int car, double efficiency) {
    return efficiency * in.totalKwh(car) - out.totalKwh(car) / efficiency;
  }

  /** The energy of all devices together in each step. */
  public double[] loadKwh() {
    double[] bySlot = Vectors.minus(in.loadKwh(), out.loadKwh());
    double[] kwh = new double[in.cars.horizon.steps()];
    IntStream.range(0, bySlot.length).forEach(slot -> kwh[in.cars.stepOf(slot)] += bySlot[slot]);
    return kwh;
  }
}
