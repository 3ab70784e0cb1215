package org.flexhedra.domain.internal.methods.twoway;

import java.util.Arrays;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Decides for each battery and time step whether it charges or discharges. A solver's solution may
 * do both at once, to waste energy through the battery's losses, but no charger can. {@link
 * TwoWaySearch} uses this class to detect that, and to pick the one direction to allow.
 */
final class StepDirections {
  private StepDirections() {}

  /** With no losses, both ways in one slot are the same as their difference, and do not count. */
  static boolean goBothWays(DeviceFlows flows) {
    Cars cars = flows.in().cars;
    for (int car = 0; car < cars.size; car++) {
      double inKwh = 0;
      double outKwh = 0;
      for (int slot = cars.first[car];
          slot <= cars.last[car] && cars.maxDischargeKw(car) > 0;
          slot++) {
        if (slot == cars.first[car] || cars.stepOf(slot) != cars.stepOf(slot - 1)) {
          inKwh = 0;
          outKwh = 0;
        }
        double both =
            cars.efficiency(car) < 1
                ? 0
                : Math.min(flows.in().kwh(car, slot), flows.out().kwh(car, slot));
        inKwh += flows.in().kwh(car, slot) - both;
        outKwh += flows.out().kwh(car, slot) - both;
        if (Math.min(inKwh, outKwh) > FlowCleanup.DUST_KWH) {
          return true;
        }
      }
    }
    return false;
  }

  /** Each step keeps the way in which its level moves, and charges if that stands still. */
  static StepEnergies of(DeviceFlows flows) {
    Cars cars = flows.in().cars;
    StepEnergies signs = new StepEnergies(cars);
    for (int car = 0; car < cars.size; car++) {
      boolean isFree = cars.efficiency(car) == 1 && !cars.isCut();
      for (int from = cars.first[car], to = from; from <= cars.last[car] && !isFree; from = to) {
        double riseKwh = 0;
        for (; to <= cars.last[car] && cars.stepOf(to) == cars.stepOf(from); to++) {
          riseKwh += flows.rise(car, to, cars.efficiency(car));
        }
        Arrays.fill(
            signs.page(car),
            signs.base(car) + from,
            signs.base(car) + to,
            riseKwh < -FlowCleanup.DUST_KWH ? -1 : 1);
      }
    }
    return signs;
  }
}
