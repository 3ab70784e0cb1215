package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;

/**
 * Some cars, and after them a stand-in on each branch that takes or gives any energy at a high
 * price. A limit can so be broken, where the cars that are held still leave no other way.
 */
final class ElasticCars extends ChosenCars {
  // Of the steepest slope.
  private static final double PRICE = 100;

  /** The most that a stand-in takes or gives in a slot, by branch. */
  final double[] brokenKwh;

  private final IntToDoubleFunction count;
  private final double mostKwh;

  /** Each car stands for {@code count} like it. */
  ElasticCars(DeviceProgram program, int[] chosen, IntToDoubleFunction count, DeviceFlows flows) {
    super(program, chosen, flows);
    this.count = count;
    brokenKwh = new double[program.rooms.wiring.branches];
    mostKwh =
        IntStream.range(0, program.cars.size)
                    .mapToDouble(
                        car ->
                            Math.max(
                                program.cars.maxPowerKw(car), program.cars.maxDischargeKw(car)))
                    .sum()
                * program.cars.horizon.stepHours()
            + 1;
  }

  @Override
  public int size() {
    return chosen.length + brokenKwh.length;
  }

  @Override
  public int branch(int index) {
    return index < chosen.length ? super.branch(index) : index - chosen.length;
  }

  @Override
  public int slots(int index) {
    return index < chosen.length ? super.slots(index) : program.rooms.mostKwh[branch(index)].length;
  }

  @Override
  public void describe(int index, Device device) {
    if (index < chosen.length) {
      super.describe(index, device);
      device.scale(count.applyAsDouble(chosen[index]));
      return;
    }
    device.branch = branch(index);
    device.first = program.rooms.wiring.first[device.branch];
    device.slots = slots(index);

    Arrays.fill(device.inKwh, 0, device.slots, mostKwh);
    Arrays.fill(device.outKwh, 0, device.slots, mostKwh);
    device.efficiency = 1;
    device.outCost = PRICE * program.steepestSlope();
    Arrays.fill(device.inCost, 0, device.slots, device.outCost);
    device.ceilingKwh = mostKwh * (device.slots + 1);
    device.floorKwh = -device.ceilingKwh;
    device.endMostKwh = device.ceilingKwh;
    device.endLeastKwh = device.floorKwh;
    device.endCost = 0;
    device.missableKwh = 0;
  }

  @Override
  public void keep(int index, double[] inKwh, double[] outKwh, int start) {
    if (index < chosen.length) {
      super.keep(index, inKwh, outKwh, start);
    } else {
      brokenKwh[branch(index)] =
          IntStream.range(start, start + slots(index))
              .mapToDouble(at -> Math.abs(inKwh[at] - outKwh[at]))
              .max()
              .orElse(0);
    }
  }
}
