package org.flexhedra.domain.internal.control;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * Spreads each car's need over its stay so that every limit is kept, also those in amperes. A
 * maximum flow cannot divide a line between single-phase and three-phase cars, so {@link
 * WholeStayFlow} takes that division from here.
 *
 * <p>It repeats two moves: each car's energies are scaled up toward its need, and the energies on
 * each overloaded limit are scaled down to its room. That moves energy to the times that have room.
 * The result always keeps the limits, but may serve a little less than is possible.
 */
final class FittedSpread {
  private static final int MOST_PASSES = 500;
  private static final int FEWEST_PASSES = 20;
  // Bounds the work: the slots of all stays, times the passes.
  private static final long MOST_WORK = 20_000_000;
  // Cars that lack more than this share of their need are taken to be short, and not just
  // unsettled.
  private static final double SHORT_SHARE = 0.01;

  private final Cars cars;
  private final DeviceLimits devices;
  private final StepEnergies energies;
  private final Deadline deadline;
  private final long passes;
  // By limit and slot, what the cars that have been fitted leave.
  private final double[][] freeKwh;

  private FittedSpread(
      Cars cars, SiteLimits site, BindingCircuits.SlotKwh room, Deadline deadline) {
    this.cars = cars;
    this.deadline = deadline;
    devices = DeviceLimits.of(site, cars, false);
    energies = new StepEnergies(cars);
    freeKwh = new double[site.count()][];
    Arrays.setAll(
        freeKwh,
        limit ->
            devices.countOn(limit) == 0
                ? new double[0]
                : IntStream.range(0, cars.slots).mapToDouble(room.of(limit)).toArray());
    long entries =
        IntStream.range(0, cars.size).mapToLong(car -> cars.last[car] + 1 - cars.first[car]).sum();
    passes = Math.max(FEWEST_PASSES, Math.min(MOST_PASSES, MOST_WORK / (entries + 1)));
  }

  /** Where the limits cannot serve all, each priority takes what the higher ones leave. */
  static StepEnergies of(
      Cars cars, SiteLimits site, BindingCircuits.SlotKwh room, Deadline deadline) {
    int[] all = Orders.identity(cars.size);
    PriorityRanks ranks = new PriorityRanks(cars);
    FittedSpread together = new FittedSpread(cars, site, room, deadline);
    together.fit(all);
    if (ranks.count == 1 || together.serves(all, SHORT_SHARE)) {
      return together.energies;
    }
    FittedSpread byPriority = new FittedSpread(cars, site, room, deadline);
    ranks.grouped(all).forEach(byPriority::fit);
    return byPriority.energies;
  }

  private boolean serves(int[] some, double shortShare) {
    return Arrays.stream(some)
        .allMatch(car -> energies.totalKwh(car) >= (1 - shortShare) * cars.leastKwh[car]);
  }

  /** Fits some cars into the free room, and takes their energies off that room. */
  private void fit(int[] some) {
    for (int car : some) {
      for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
        energies.set(car, slot, cars.capacityKwh(car, slot));
      }
    }
    int pass = 0;
    do {
      if (deadline.passed()) {
        throw Deadline.noPlanInTime();
      }
      Arrays.stream(some).forEach(this::scaleToNeed);
      scaleToRooms(some);
    } while (++pass < passes && !serves(some, 1e-9));
    loadsOf(some)
        .forEach(
            (limit, kwh) ->
                Arrays.setAll(
                    freeKwh[limit], slot -> Math.max(0, freeKwh[limit][slot] - kwh[slot])));
  }

  private void scaleToNeed(int car) {
    double totalKwh = energies.totalKwh(car);
    double scale = totalKwh > 1e-12 ? cars.leastKwh[car] / totalKwh : 0;
    for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
      energies.set(
          car, slot, Math.min(cars.capacityKwh(car, slot), scale * energies.kwh(car, slot)));
    }
  }

  /** In each slot, a car is scaled down as far as its most overloaded limit demands. */
  private void scaleToRooms(int[] some) {
    Map<Integer, double[]> loadsKwh = loadsOf(some);
    for (int car : some) {
      double[] scale = Vectors.filled(cars.last[car] + 1 - cars.first[car], 1);
      for (SiteLimits.Use use : devices.usesOf(car)) {
        double[] loadKwh = Objects.requireNonNull(loadsKwh.get(use.limit()));
        double[] roomKwh = freeKwh[use.limit()];
        for (int slot = cars.first[car], place = 0; slot <= cars.last[car]; slot++, place++) {
          if (loadKwh[slot] > roomKwh[slot]) {
            scale[place] = Math.min(scale[place], roomKwh[slot] / loadKwh[slot]);
          }
        }
      }
      for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
        energies.set(car, slot, scale[slot - cars.first[car]] * energies.kwh(car, slot));
      }
    }
  }

  /** By limit and slot, the energy of some cars. */
  private Map<Integer, double[]> loadsOf(int[] some) {
    Map<Integer, double[]> loadsKwh = new HashMap<>();
    for (int car : some) {
      for (SiteLimits.Use use : devices.usesOf(car)) {
        double[] loadKwh = loadsKwh.computeIfAbsent(use.limit(), limit -> new double[cars.slots]);
        for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
          loadKwh[slot] += use.factor() * energies.kwh(car, slot);
        }
      }
    }
    return loadsKwh;
  }
}
