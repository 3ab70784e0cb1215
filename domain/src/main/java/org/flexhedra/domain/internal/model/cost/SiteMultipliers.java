package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * Works out a cost that no plan can beat, at a site whose circuits have power limits. The plan's
 * distance from that cost shows how close to optimal the plan is.
 *
 * <p>It holds the optimiser's internal price for a kWh in each time step and behind each circuit,
 * which are the Lagrange multipliers. Cars on different circuits meet different prices, so the
 * bound adds up each car's own cheapest schedule.
 */
public final class SiteMultipliers extends Multipliers {
  private final Network network;
  private final StepEnergies energies;
  private final double[] loadKwh;
  private final double[] all;

  /**
   * Takes schedules that should be the cheapest at these multipliers, and the load that they give
   * each element and the spare.
   */
  public SiteMultipliers(
      double[] ofElements, Network network, StepEnergies energies, double[] loadKwh) {
    super(Arrays.copyOf(ofElements, network.steps + 1));
    this.network = network;
    this.energies = energies;
    this.loadKwh = loadKwh;
    all = ofElements.clone();
    // A room has no negative price. Where the search gave it one, no car draws there.
    for (int element = network.steps + 1; element < all.length; element++) {
      all[element] = Math.max(all[element], all[network.parent[element]]);
    }
  }

  @Override
  public double[] cheapestKwh() {
    return Arrays.copyOf(loadKwh, values.length);
  }

  @Override
  public Multipliers mapped(DoubleUnaryOperator rising) {
    return new SiteMultipliers(
        Arrays.stream(all).map(rising).toArray(), network, energies, loadKwh);
  }

  @Override
  public Duals duals() {
    return Duals.ofElements(all, network, energies.cars);
  }

  @Override
  public boolean knowsCircuits() {
    return true;
  }

  @Override
  public double ofCar(int car, int slot) {
    return all[network.shift(car) + slot];
  }

  /**
   * It does not trust that the schedules are the cheapest: it adds the worth of unused rooms, and
   * what each car could gain.
   */
  @Override
  public double overpayment(double[] elementKwh) {
    double excess = super.overpayment(elementKwh);
    for (int element = values.length; element < all.length; element++) {
      excess +=
          (all[element] - all[network.parent[element]])
              * (network.roomKwh[element] - loadKwh[element]);
    }
    int cars = energies.cars.size;
    for (double gain :
        Parallel.map(
            cars,
            Parallel.coarseChunk(cars),
            (from, to) -> IntStream.range(from, to).mapToDouble(this::mostGain).sum())) {
      excess += gain;
    }
    return excess;
  }

  /**
   * For any threshold, a car gains at most by emptying its dearer slots and filling its cheaper
   * ones.
   */
  private double mostGain(int car) {
    Cars cars = energies.cars;
    double[] page = energies.page(car);
    int base = energies.base(car);
    int shift = network.shift(car);
    double sliver = 1e-11 * cars.mostKwh[car];
    double spareKwh = cars.mostKwh[car] - energies.totalKwh(car);
    double sparePrice = all[network.steps];
    double threshold = spareKwh > sliver ? sparePrice : Double.NEGATIVE_INFINITY;
    for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
      if (page[base + slot] > sliver && all[shift + slot] > threshold) {
        threshold = all[shift + slot];
      }
    }
    if (threshold == Double.NEGATIVE_INFINITY) {
      return 0;
    }
    double gain = gain(sparePrice - threshold, spareKwh, cars.mostKwh[car] - cars.leastKwh[car]);
    for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
      gain += gain(all[shift + slot] - threshold, page[base + slot], cars.capacityKwh(car, slot));
    }
    return gain;
  }

  private static double gain(double aboveThreshold, double kwh, double capacityKwh) {
    return aboveThreshold * (aboveThreshold > 0 ? kwh : kwh - capacityKwh);
  }
}
