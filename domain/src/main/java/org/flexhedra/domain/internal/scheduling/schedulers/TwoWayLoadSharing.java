package org.flexhedra.domain.internal.scheduling.schedulers;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.OneWayStretches;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.Network;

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
      LoadSharingRule rule, StepEnergies energies, Circuits tree, CircuitEnergyBounds rooms) {
    BindingCircuits wiring = rooms.wiring;
    // With a price on early departures, it matters which car charges when, so charging stays put.
    for (boolean discharging :
        energies.cars.rules.hedge() == null ? List.of(false, true) : List.of(true)) {
      Optional<double[][]> roomKwh =
          wiring.branches == 1 || energies.cars.isCut()
              ? Optional.empty()
              : roomsBeside(energies, rooms, discharging);
      for (int[] cars :
          roomKwh.isPresent() ? List.of(Orders.identity(energies.cars.size)) : byBranch(wiring)) {
        OneWayStretches stretches = new OneWayStretches(energies, cars, discharging);
        Cars parts = stretches.energies.cars;
        if (parts.size > 1) {
          rule.arrange(
              stretches.energies,
              roomKwh.map(kwh -> networkOf(parts, tree, wiring, kwh)).orElse(Network.plain(parts)));
          stretches.copyTo(energies);
        }
      }
    }
  }

  /**
   * The kWh that each circuit can carry in one direction, while the other direction stays as it is.
   * It is empty if the other direction alone would overload a circuit, because a {@link Network}
   * has only upper limits and cannot demand a load that offsets it. Each circuit then keeps its
   * totals.
   */
  private static Optional<double[][]> roomsBeside(
      StepEnergies energies, CircuitEnergyBounds rooms, boolean discharging) {
    Cars cars = energies.cars;
    BindingCircuits wiring = rooms.wiring;
    double[][] otherKwh = rooms.table();
    for (int car = 0; car < cars.size; car++) {
      int branch = wiring.branchOfCar[car];
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        otherKwh[branch][step - wiring.first[branch]] +=
            Math.max(0, (discharging ? 1 : -1) * energies.kwh(car, step));
      }
    }
    rooms.passUp(otherKwh);
    for (int branch = 1; branch < wiring.branches; branch++) {
      for (int place = 0; place < otherKwh[branch].length; place++) {
        double inKwh = rooms.mostKwh[branch][place];
        double outKwh = -rooms.leastKwh[branch][place];
        if (otherKwh[branch][place] > (discharging ? inKwh : outKwh) * (1 + 1e-9) + 1e-7) {
          return Optional.empty();
        }
        otherKwh[branch][place] += discharging ? outKwh : inKwh;
      }
    }
    return Optional.of(otherKwh);
  }

  private static Network networkOf(
      Cars parts, Circuits tree, BindingCircuits wiring, double[][] roomKwh) {
    return Network.of(
        tree,
        Circuits.CONNECTION,
        parts,
        circuit -> {
          int branch = Arrays.binarySearch(wiring.circuit, circuit);
          return step ->
              branch < 0 ? Double.POSITIVE_INFINITY : roomKwh[branch][step - wiring.first[branch]];
        });
  }

  private static Collection<int[]> byBranch(BindingCircuits wiring) {
    return IntStream.range(0, wiring.branchOfCar.length)
        .boxed()
        .collect(Collectors.groupingBy(car -> wiring.branchOfCar[car]))
        .values()
        .stream()
        .map(cars -> cars.stream().mapToInt(Integer::intValue).toArray())
        .toList();
  }
}
