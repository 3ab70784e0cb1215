package org.flexhedra.domain.internal.methods.twoway;

import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cars.Trips;

/**
 * Tidies a solver's raw numbers into schedules that chargers can follow, for cars and batteries
 * that may discharge. For example, 0.00000001 kWh becomes 0, and with no losses "3 kWh in and 1 kWh
 * out" at one time becomes "2 kWh in".
 *
 * <p>The result has one signed energy for each <em>slot</em>, which is a time step or a part of
 * one. Energies within rounding of zero or of full power become exactly that, and every battery
 * stays within its bounds.
 */
final class FlowCleanup {
  /** An energy within this of zero, or of full power, is rounded to it. */
  static final double DUST_KWH = 1e-7;

  private FlowCleanup() {}

  static StepEnergies of(DeviceFlows flows, DeviceProgram program) {
    Cars cars = program.cars;
    StepEnergies energies = new StepEnergies(cars);
    Parallel.forEach(
        cars.size,
        2048,
        (from, to) -> {
          Device device = new Device(cars.slots);
          double[] riseKwh = new double[cars.slots];
          for (int car :
              IntStream.range(from, to).flatMap(first -> staysFrom(cars, first)).toArray()) {
            program.describe(car, device);
            double arrivalKwh =
                program.bands.arrivalKwh(
                    cars, car, stay -> energies.keptKwh(stay) * cars.efficiency(stay));
            for (int place = 0; place < device.slots; place++) {
              riseKwh[place] = flows.rise(car, device.first + place, device.efficiency);
            }
            meetEnd(device, riseKwh, snap(device, riseKwh, arrivalKwh));
            for (int place = 0; place < device.slots; place++) {
              double kwh = program.bands.kwhFor(car, riseKwh[place]);
              energies.set(
                  car,
                  device.first + place,
                  Math.max(-device.outKwh[place], Math.min(device.inKwh[place], kwh)) + 0.0);
            }
          }
        });
    return energies;
  }

  /** A vehicle's stays are tidied in turn, by the thread that has the first. */
  private static IntStream staysFrom(Cars cars, int car) {
    Trips trips = cars.trips;
    return trips == null
        ? IntStream.of(car)
        : trips.before[car] < 0 ? trips.staysWith(car) : IntStream.empty();
  }

  /**
   * Rounds each slot's energy, and returns the last level. The next slot at part power makes up for
   * each change.
   */
  private static double snap(Device device, double[] riseKwh, double arrivalKwh) {
    double level = arrivalKwh;
    double owedKwh = 0;
    for (int place = 0; place < device.slots; place++) {
      double most = device.inKwh[place] * device.efficiency;
      double least = -device.outKwh[place] / device.efficiency;
      double found = riseKwh[place];
      double rise =
          Math.abs(found) < Math.min(DUST_KWH, Math.max(most, -least) / 2)
              ? 0
              : found > 0 ? toward(most, found, owedKwh) : -toward(-least, -found, -owedKwh);
      rise =
          rise > 0
              ? Math.max(0, Math.min(rise, device.ceilingKwh(place) - level))
              : Math.min(0, Math.max(rise, device.floorKwh(place) - level));
      owedKwh += found - rise;
      level += rise;
      riseKwh[place] = rise;
    }
    return level;
  }

  private static double toward(double full, double found, double owed) {
    return found > full - DUST_KWH ? full : Math.max(0, Math.min(full, found + owed));
  }

  /** Brings the last level into its range, in the latest slots that run anyway. */
  private static void meetEnd(Device device, double[] riseKwh, double level) {
    double lackKwh = Math.max(device.endLeastKwh, Math.min(device.endMostKwh, level)) - level;
    for (int place = device.slots - 1; place >= 0 && lackKwh != 0; place--) {
      double rise = riseKwh[place];
      double least = rise < 0 ? -device.outKwh[place] / device.efficiency : 0;
      double most = rise > 0 ? device.inKwh[place] * device.efficiency : 0;
      riseKwh[place] = Math.max(least, Math.min(most, rise + lackKwh));
      lackKwh = riseKwh[place] == rise + lackKwh ? 0 : lackKwh - (riseKwh[place] - rise);
    }
  }
}
