package org.flexhedra.domain.internal.methods.interior;

import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.model.cars.Trips;

/**
 * Hands some or all of a plan's cars to the built-in solver, {@link PredictorCorrector}, and stores
 * the charging schedules that it finds for them.
 *
 * <p>It reads their data from the {@link DeviceProgram}, and writes to the whole fleet's {@link
 * DeviceFlows}.
 */
class ChosenCars implements DeviceList {
  final DeviceProgram program;
  final int[] chosen;
  private final DeviceFlows flows;

  ChosenCars(DeviceProgram program, int[] chosen, DeviceFlows flows) {
    this.program = program;
    this.chosen = chosen;
    this.flows = flows;
  }

  @Override
  public int size() {
    return chosen.length;
  }

  @Override
  public int group(int index) {
    return program.rooms.lines.groupOfCar[chosen[index]];
  }

  @Override
  public int slots(int index) {
    return program.cars.staySteps(chosen[index]);
  }

  @Override
  public int first(int index) {
    return program.cars.first[chosen[index]];
  }

  @Override
  public int tripBefore(int index) {
    Trips trips = program.cars.trips;
    return trips == null || index >= chosen.length ? -1 : trips.before[chosen[index]];
  }

  @Override
  public int tripAfter(int index) {
    Trips trips = program.cars.trips;
    return trips == null || index >= chosen.length || trips.after[chosen[index]] < 0
        ? -1
        : chosen[index];
  }

  @Override
  public boolean needsNoLevels(int index) {
    return program.bands.outKw[chosen[index]] == 0
        && program.cars.taper(chosen[index]) == null
        && !program.cars.isVehicle(chosen[index]);
  }

  @Override
  public void describe(int index, Device device) {
    program.describe(chosen[index], device);
  }

  @Override
  public void keep(int index, double[] inKwh, double[] outKwh, int start) {
    flows.set(chosen[index], inKwh, outKwh, start);
  }
}
