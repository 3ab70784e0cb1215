package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A price on the highest of some steps' loads. In a tariff that is a <em>demand charge</em>, such
 * as 10 euros for each kW of the month's busiest quarter of an hour. Turned upside down, it is the
 * income from a block of reserve, which is paid on the block's lowest load.
 *
 * <p>Like every cost term, it counts a load as the kWh of one step, so 100 kW is 25 kWh with steps
 * of 15 minutes.
 *
 * @param steps the steps whose load counts, in rising order
 * @param price for each kWh of the highest step
 * @param soFarKwh the least peak that is billed. For a demand charge it is at least 0, so that a
 *     site which only exports is not paid the charge
 * @param weight by step, what each kWh of the fleet adds to the load: 1 for a demand charge, and
 *     negative for reserve
 * @param baseKwh the load with no cars, in every step of the horizon
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
public record PeakCharge(
    int[] steps, double price, double soFarKwh, IntToDoubleFunction weight, double[] baseKwh) {
  /** A demand charge. */
  public PeakCharge(int[] steps, double price, double soFarKwh, double[] baseKwh) {
    this(steps, price, soFarKwh, step -> 1, baseKwh);
  }

  /** Whether it rewards the lowest load, and does not charge for the highest. */
  public boolean isReward() {
    return weight.applyAsDouble(steps[0]) < 0;
  }

  /** The peak that is billed when the fleet takes these energies. */
  public double billedKwh(double[] fleetKwh) {
    double peakKwh = soFarKwh;
    for (int step : steps) {
      peakKwh = Math.max(peakKwh, weight.applyAsDouble(step) * fleetKwh[step] + baseKwh[step]);
    }
    return peakKwh;
  }

  /** The lowest peak that can be billed for a fleet whose energy lies between some bounds. */
  public double lowestKwh(double[] leastKwh, double[] mostKwh) {
    return billedKwh(isReward() ? mostKwh : leastKwh);
  }

  /** The highest such peak. */
  public double highestKwh(double[] leastKwh, double[] mostKwh) {
    return billedKwh(isReward() ? leastKwh : mostKwh);
  }

  /** The fleet's energy at which a step's load is at a peak. */
  public double fleetKwhAt(double peakKwh, int step) {
    return (peakKwh - baseKwh[step]) / weight.applyAsDouble(step);
  }

  /** The most that one kWh in one step can change the charge by. */
  double steepestPrice() {
    return price * Arrays.stream(steps).mapToDouble(weight).map(Math::abs).max().orElseThrow();
  }

  /**
   * What is left of each step's room if the site must also stay under a peak. A reward takes none.
   */
  public double[] roomUnder(double peakKwh, double[] roomKwh) {
    if (isReward()) {
      return roomKwh;
    }
    double[] leftKwh = roomKwh.clone();
    for (int step : steps) {
      leftKwh[step] = Math.min(roomKwh[step], fleetKwhAt(peakKwh, step));
    }
    return leftKwh;
  }
}
