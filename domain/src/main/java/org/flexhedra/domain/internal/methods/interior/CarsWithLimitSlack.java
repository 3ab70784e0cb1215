package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;

/**
 * Makes sure that the built-in solver always finds an answer when it optimises only a few cars of a
 * large fleet, while the others keep their schedules. Those other cars alone may already overload a
 * circuit. So this list adds an imaginary battery to each limited circuit, which takes or gives any
 * energy at a high price.
 *
 * <p>{@link WorkingSet} reads from what such a <em>slack device</em> takes or gives how far the
 * limit is still broken. A <em>branch</em> is the grid connection or a limited circuit.
 */
final class CarsWithLimitSlack extends ChosenCars {
  // What a slack device's kWh costs, as a multiple of the steepest slope of the cost.
  private static final double PENALTY = 100;

  /**
   * By branch, the most that its slack device takes or gives in a slot: how far its limit is
   * broken.
   */
  final double[] brokenKwh;

  private final IntToDoubleFunction count;
  private final double mostKwh;

  /** Each chosen car is scaled up to stand for {@code count} cars like it. */
  CarsWithLimitSlack(
      DeviceProgram program, int[] chosen, IntToDoubleFunction count, DeviceFlows flows) {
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

  /** A working set has no lines, so its groups are the branches. */
  @Override
  public int group(int index) {
    return index < chosen.length ? super.group(index) : index - chosen.length;
  }

  @Override
  public int slots(int index) {
    return index < chosen.length ? super.slots(index) : program.rooms.mostKwh[group(index)].length;
  }

  @Override
  public int first(int index) {
    return index < chosen.length ? super.first(index) : program.rooms.wiring.first[group(index)];
  }

  @Override
  public boolean needsNoLevels(int index) {
    return index < chosen.length && super.needsNoLevels(index);
  }

  @Override
  public void describe(int index, Device device) {
    if (index < chosen.length) {
      super.describe(index, device);
      device.scale(count.applyAsDouble(chosen[index]));
      return;
    }
    device.branch = group(index);
    device.first = program.rooms.wiring.first[device.branch];
    device.slots = slots(index);

    Arrays.fill(device.inKwh, 0, device.slots, mostKwh);
    Arrays.fill(device.outKwh, 0, device.slots, mostKwh);
    device.efficiency = 1;
    device.taper = null;
    device.inBandFrom = Integer.MAX_VALUE;
    device.outCost = PENALTY * program.steepestSlope();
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
      brokenKwh[group(index)] =
          IntStream.range(start, start + slots(index))
              .mapToDouble(at -> Math.abs(inKwh[at] - outKwh[at]))
              .max()
              .orElse(0);
    }
  }
}
