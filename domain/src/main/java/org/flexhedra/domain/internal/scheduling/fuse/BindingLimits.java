package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * The limits that some cars could overdraw, if only for a second, so that a search for runs need
 * not look at the others. They are numbered as <em>rows</em>: row 0 is the connection's limit on
 * kW, then come the circuits' limits on kW from the top down, and then the lines.
 */
final class BindingLimits {
  /** For each row, its number among the {@link SiteLimits}. */
  final int[] limit;

  private final List<Path> paths = new ArrayList<>();
  private final int[] pathOfCar;

  /**
   * The rows that a car loads, from its own circuit up, and what each of its kW adds to each.
   *
   * @param circuit the lowest circuit of those rows
   */
  @SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes it.
  record Path(int circuit, int[] rows, double[] factors) {}

  BindingLimits(HardLimits hardLimits, Cars cars) {
    SiteLimits site = hardLimits.site;
    BindingCircuits wiring =
        new BindingCircuits(
            site.tree,
            Circuits.CONNECTION,
            cars,
            own ->
                step ->
                    hardLimits.leastKw(own, cars.openSecondOf(step), cars.openSecondOf(step + 1)),
            car -> step -> cars.maxPowerKw(car));
    DeviceLimits devices = hardLimits.devices(cars);
    limit =
        IntStream.concat(
                Arrays.stream(wiring.circuit),
                site.lines().filter(line -> canBind(hardLimits, line, devices, cars)))
            .toArray();
    for (DeviceLimits.Group group : devices.groups) {
      List<SiteLimits.Use> uses =
          group.uses().stream()
              .filter(use -> Arrays.binarySearch(limit, use.limit()) >= 0)
              .toList();
      paths.add(
          new Path(
              site.circuitOf(uses.get(0).limit()),
              uses.stream().mapToInt(use -> Arrays.binarySearch(limit, use.limit())).toArray(),
              uses.stream().mapToDouble(SiteLimits.Use::factor).toArray()));
    }
    pathOfCar = IntStream.range(0, cars.size).map(devices::groupOf).toArray();
  }

  private static boolean canBind(HardLimits hardLimits, int line, DeviceLimits devices, Cars cars) {
    double[] reachKw = new double[cars.slots];
    devices.forEachOn(
        line,
        (car, factor) ->
            IntStream.rangeClosed(cars.first[car], cars.last[car])
                .forEach(step -> reachKw[step] += factor * cars.maxPowerKw(car)));
    return IntStream.range(0, cars.slots)
        .anyMatch(
            step ->
                reachKw[step]
                    > hardLimits.leastKw(line, cars.openSecondOf(step), cars.openSecondOf(step + 1))
                        * (1 + 1e-13));
  }

  Path of(int car) {
    return paths.get(pathOfCar[car]);
  }
}
