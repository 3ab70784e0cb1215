package org.flexhedra.domain.internal.methods.twoway;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;

/**
 * Finds the batteries that start outside their band, come back into it, and leave it again. A
 * linear program cannot forbid that, so {@link TwoWaySearch} tries two stricter programs: each such
 * battery is held to its band from the slot of its return, or it runs only towards its band.
 */
final class BandReturns {
  private BandReturns() {}

  /**
   * The two programs, with the one that forces no return first. There are none if no battery leaves
   * its band again.
   */
  static List<DeviceProgram> stricterPrograms(DeviceFlows flows, DeviceProgram program) {
    Cars cars = program.cars;
    int[] slots =
        IntStream.range(0, cars.bands == null ? 0 : cars.size)
            .map(car -> returnOf(flows, program, car))
            .toArray();
    return Arrays.stream(slots).allMatch(slot -> slot == cars.slots)
        ? List.of()
        : List.of(
            program.withinBandsFrom(
                Arrays.stream(slots)
                    .map(slot -> slot < cars.slots ? DeviceProgram.ONLY_TOWARDS_BAND : slot)
                    .toArray()),
            program.withinBandsFrom(slots));
  }

  /**
   * A solver whose batteries never leave their bands again, as those that would run only towards
   * them.
   */
  static DeviceSolver heededBy(DeviceSolver solver) {
    return program ->
        solver
            .solve(program)
            .flatMap(
                found -> {
                  List<DeviceProgram> stricter = stricterPrograms(found.flows(), program);
                  return stricter.isEmpty()
                      ? Optional.of(found)
                      : heededBy(solver).solve(stricter.get(0));
                });
  }

  /** The slot in which a battery came back, or the number of slots if it does not leave again. */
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
