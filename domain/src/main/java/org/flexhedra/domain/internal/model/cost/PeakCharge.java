package org.flexhedra.domain.internal.model.cost;

/**
 * The part of an electricity bill that is paid for the site's highest power, such as 10 euros for
 * each kW of the month's busiest quarter of an hour. It gives a plan a reason to spread charging
 * out.
 *
 * <p>Tariffs call it a <em>demand charge</em>. Like every cost term, it counts a load as the kWh of
 * one step, so 100 kW is 25 kWh with steps of 15 minutes.
 *
 * @param steps the steps whose load counts, in rising order
 * @param price for each kWh of the highest step
 * @param soFarKwh the peak that is already billed. It is at least 0, so that a site which only
 *     exports is not paid the charge
 * @param baseKwh the site's other load, in every step of the horizon
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
public record PeakCharge(int[] steps, double price, double soFarKwh, double[] baseKwh) {
  /** The peak that is billed when the fleet takes these energies. */
  public double billedKwh(double[] fleetKwh) {
    double peakKwh = soFarKwh;
    for (int step : steps) {
      peakKwh = Math.max(peakKwh, fleetKwh[step] + baseKwh[step]);
    }
    return peakKwh;
  }

  /** The peak that is billed even with no cars. */
  public double billedWithoutCarsKwh() {
    return billedKwh(new double[baseKwh.length]);
  }

  /** What is left of each step's room if the site must also stay under a peak. */
  public double[] roomUnder(double peakKwh, double[] roomKwh) {
    double[] leftKwh = roomKwh.clone();
    for (int step : steps) {
      leftKwh[step] = Math.min(roomKwh[step], peakKwh - baseKwh[step]);
    }
    return leftKwh;
  }
}
