package org.flexhedra.domain.internal.methods.twoway;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;

/**
 * Finds the batteries that start outside their band, come back into it, and leave it again. A
 * linear program cannot forbid that, so {@link TwoWaySearch} holds each to its band from the slot
 * of its return.
 */
final class BandReturns {
  private BandReturns() {}

  /**
   * For each car, the slot in which it came back, or the number of slots if it needs no holding. It
   * is empty if none does.
   */
  static Optional<int[]> of(DeviceFlows flows, DeviceProgram program) {
    Cars cars = program.cars;
    int[] slots =
        IntStream.range(0, cars.bands == null ? 0 : cars.size)
            .map(car -> returnOf(flows, program, car))
            .toArray();
    return Arrays.stream(slots).anyMatch(slot -> slot < cars.slots)
        ? Optional.of(slots)
        : Optional.empty();
  }

  private static int returnOf(DeviceFlows flows, DeviceProgram program, int car) {
    Cars cars = program.cars;
    BatteryBounds bands = program.bands;
    if (bands.isInBand(car, bands.floorKwh[car]) && bands.isInBand(car, bands.ceilingKwh[car])) {
      return cars.slots;
    }
    double levelKwh =
        bands.arrivalKwh(cars, car, stay -> flows.endKwh(stay, bands.efficiency[stay]));
    int returned = cars.slots;
    for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
      levelKwh += flows.rise(car, slot, bands.efficiency[car]);
      if (bands.isInBand(car, levelKwh)) {
        returned = Math.min(returned, slot);
      } else if (returned < slot) {
        return returned;
      }
    }
    return cars.slots;
  }
}
