package org.flexhedra.domain.internal.methods.twoway;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.ConnectionRows;
import org.flexhedra.domain.internal.methods.devices.DeviceCosts;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cost.Ramp;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;

/**
 * Decides who goes short when the limits are too low to serve every car, in a fleet that may
 * discharge. It solves for the least total energy that must be missed, and shares the loss so that
 * each car misses a similar part of its need.
 */
final class OverloadProgram {
  // Lower each minimum by slightly more than the car misses. An interior-point method needs bounds
  // that are not exactly tight.
  private static final double SPARE_KWH = 1e-8;

  final DeviceSolver.Solution solution;

  /** By how much to lower each car's minimum. */
  final double[] missingKwh;

  OverloadProgram(DeviceProgram program, Ramp ramp, DeviceSolver solver) {
    solution =
        solver
            .solve(
                program.with(
                    ConnectionRows.free(program.rooms, program.cars, ramp), DeviceCosts.OF_MISSING))
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        ErrorKind.NO_PLAN,
                        "The method could not reach the accuracy that this plan needs. Try another "
                            + Option.METHOD
                            + " or "
                            + Option.SOLVER
                            + ", or a longer "
                            + Option.STEP
                            + "."));
    if (solution.timedOut()) {
      throw Deadline.noPlanInTime();
    }
    BatteryBounds bands = program.bands;
    missingKwh =
        IntStream.range(0, program.cars.size)
            .mapToDouble(
                car ->
                    (bands.endLeastKwh[car] - solution.flows().endKwh(car, bands.efficiency[car]))
                        / bands.efficiency[car])
            .map(kwh -> Math.max(0, kwh + SPARE_KWH))
            .toArray();
  }

  boolean exists() {
    return Vectors.max(missingKwh) > Shortfall.NOISE_KWH;
  }

  double totalKwh() {
    return Arrays.stream(missingKwh)
        .filter(kwh -> kwh > Shortfall.NOISE_KWH)
        .map(kwh -> kwh - SPARE_KWH)
        .sum();
  }
}
