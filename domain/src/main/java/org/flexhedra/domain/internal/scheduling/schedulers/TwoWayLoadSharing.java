package org.flexhedra.domain.internal.scheduling.schedulers;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.LineRooms;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.OneWayStretches;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * Shares the fleet's planned load out among cars and batteries that both charge and discharge
 * ("two-way"). It lets a {@link LoadSharingRule}, which knows only charging, rearrange which device
 * is active when, for example so that chargers start and stop less often.
 *
 * <p>Each stay is cut into <em>stretches</em> in which the device only charges or only discharges.
 * The rule rearranges first the stretches that charge, and then those that discharge. Each time
 * step keeps its total of either direction. The circuits' power limits, here called <em>rooms</em>,
 * hold too: the rule gets them as a {@link Network}.
 */
public final class TwoWayLoadSharing {
  private TwoWayLoadSharing() {}

  /** Rearranges the schedules in {@code energies} in place, within the limits in {@code rooms}. */
  public static void arrange(
      LoadSharingRule rule, StepEnergies energies, CircuitEnergyBounds rooms) {
    // A small fleet's hedged charging has been put as early as it can be, and stays put.
    for (boolean discharging :
        energies.cars.rules.hedge() == null || !Hedge.favoursEarly(energies.cars)
            ? List.of(false, true)
            : List.of(true)) {
      Optional<Map<Integer, double[]>> roomKwh =
          (rooms.wiring.branches == 1 && rooms.lines.isEmpty()) || energies.cars.isCut()
              ? Optional.empty()
              : roomsBeside(energies, rooms, discharging);
      for (int[] cars :
          roomKwh.isPresent()
              ? List.of(Orders.identity(energies.cars.size))
              : byGroup(rooms.lines.groupOfCar)) {
        OneWayStretches stretches = OneWayStretches.atEqualRisk(energies, cars, discharging);
        Cars parts = stretches.energies.cars;
        if (parts.size > 1) {
          rule.arrange(
              stretches.energies,
              roomKwh
                  .map(kwh -> networkOf(stretches.energies, rooms.site, discharging, kwh))
                  .orElse(Network.plain(parts)));
          stretches.copyTo(energies);
        }
      }
    }
  }

  /**
   * By limit, the kWh that it can carry in one direction in each step, while the other direction
   * stays as it is. It is empty if the other direction alone would break a limit, because a {@link
   * Network} has only upper limits and cannot demand a load that offsets it. Each group of cars
   * then keeps its totals.
   */
  private static Optional<Map<Integer, double[]>> roomsBeside(
      StepEnergies energies, CircuitEnergyBounds rooms, boolean discharging) {
    Cars cars = energies.cars;
    BindingCircuits wiring = rooms.wiring;
    LineRooms lines = rooms.lines;
    double[][] otherKwh = rooms.table();
    double[][] otherOnLineKwh = new double[lines.rows.size()][cars.slots];
    for (int car = 0; car < cars.size; car++) {
      LineRooms.Group group = lines.groups.get(lines.groupOfCar[car]);
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        double kwh = Math.max(0, (discharging ? 1 : -1) * energies.kwh(car, step));
        if (kwh > 0) {
          otherKwh[group.branch()][step - wiring.first[group.branch()]] += kwh;
          for (LineRooms.Row row : group.rows()) {
            otherOnLineKwh[row.number()][step] +=
                Math.abs(row.side().factor(group.lineUse())) * kwh;
          }
        }
      }
    }
    rooms.passUp(otherKwh);
    Map<Integer, double[]> roomKwh = new HashMap<>();
    IntFunction<double[]> roomOf =
        limit ->
            roomKwh.computeIfAbsent(
                limit, own -> Vectors.filled(cars.slots, Double.POSITIVE_INFINITY));
    for (int branch = 1; branch < wiring.branches; branch++) {
      double[] own = roomOf.apply(wiring.circuit[branch]);
      for (int place = 0; place < otherKwh[branch].length; place++) {
        double inKwh = rooms.mostKwh[branch][place];
        double outKwh = -rooms.leastKwh[branch][place];
        if (exceeds(otherKwh[branch][place], discharging ? inKwh : outKwh)) {
          return Optional.empty();
        }
        own[wiring.first[branch] + place] =
            otherKwh[branch][place] + (discharging ? outKwh : inKwh);
      }
    }
    for (LineRooms.Row row : lines.rows) {
      for (int place = 0; place < row.slots().length; place++) {
        double kwh = otherOnLineKwh[row.number()][row.slots()[place]];
        if (row.side().export() == discharging) {
          roomOf.apply(row.limit())[row.slots()[place]] = row.mostKwh()[place] + kwh;
        } else if (exceeds(kwh, row.mostKwh()[place])) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(roomKwh);
  }

  private static boolean exceeds(double kwh, double roomKwh) {
    return kwh > roomKwh * (1 + 1e-9) + 1e-7;
  }

  private static Network networkOf(
      StepEnergies parts, SiteLimits site, boolean discharging, Map<Integer, double[]> roomKwh) {
    return Network.around(
        parts,
        site,
        discharging,
        limit -> {
          double[] kwh = roomKwh.get(limit);
          return step -> kwh == null ? Double.POSITIVE_INFINITY : kwh[step];
        },
        null);
  }

  private static Collection<int[]> byGroup(int[] groupOfCar) {
    return IntStream.range(0, groupOfCar.length)
        .boxed()
        .collect(Collectors.groupingBy(car -> groupOfCar[car]))
        .values()
        .stream()
        .map(cars -> cars.stream().mapToInt(Integer::intValue).toArray())
        .toList();
  }
}
