package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Makes the limits that chargers are sent, a car at a time, and adds up what they cost in energy
 * and in peak.
 */
public final class FleetLimits {
  private final Supply supply;
  private final int mostPeriods;
  private final boolean isHard;
  private final boolean endsOff;
  private final LoadChanges planned = new LoadChanges();
  private final LoadChanges drawn = new LoadChanges();

  /** {@code endsOff} adds a last limit of 0. */
  public FleetLimits(Supply supply, int mostPeriods, boolean isHard, boolean endsOff) {
    this.supply = supply;
    this.mostPeriods = mostPeriods;
    this.isHard = isHard;
    this.endsOff = endsOff;
  }

  /** The least power at which a car's charger runs at all. */
  double leastKw(Session session) {
    return supply.limits(session, mostPeriods).leastKw();
  }

  /** The least power by which two of a car's limits differ. */
  double resolutionKw(Session session) {
    return supply.tenthKw(session);
  }

  /** What a car draws under the limits for some runs. */
  List<PowerSpan> drawn(Session session, List<PowerSpan> runs) {
    return supply.limits(session, mostPeriods).drawn(limitsOf(session, runs));
  }

  /** Whether some runs give energy back. */
  public static boolean discharges(List<PowerSpan> runs) {
    return runs.stream().anyMatch(run -> run.kw() < 0);
  }

  /** Counts a site's own battery in the peaks. */
  public void addBattery(List<PowerSpan> runs) {
    runs.forEach(planned::add);
    runs.forEach(drawn::add);
  }

  /** The limits that make a car follow some runs. One that is negative is a power to give back. */
  public List<PowerSpan> limitsOf(Session session, List<PowerSpan> runs) {
    List<PowerSpan> own = List.of();
    for (int periods = mostPeriods; own.isEmpty() || own.size() > mostPeriods; periods--) {
      ChargerLimits limits = supply.limits(session, periods);
      own =
          new ArrayList<>(
              discharges(runs)
                  ? new TwoWayLimits(session, limits.leastKw()).of(runs, periods, isHard)
                  : isHard ? limits.keepingPower(runs) : limits.keepingEnergy(runs));
      PowerSpan last = own.get(own.size() - 1);
      if (endsOff && last.kw() != 0) {
        own.add(new PowerSpan(last.end(), last.end(), 0));
      }
    }
    return own;
  }

  /**
   * Counts a car in the peaks, and returns the planned kWh that its limits keep out. That is
   * negative where a car gives less back than was planned.
   */
  public double add(Session session, List<PowerSpan> plannedRuns, List<PowerSpan> sent) {
    List<PowerSpan> taken = supply.limits(session, mostPeriods).drawn(sent);
    plannedRuns.forEach(planned::add);
    taken.forEach(drawn::add);
    double kwh = PowerSpan.kwhOf(plannedRuns) - PowerSpan.kwhOf(taken);
    return discharges(plannedRuns) ? (isHard ? kwh : 0) : kwh > Shortfall.NOISE_KWH ? kwh : 0;
  }

  public double plannedPeakKw() {
    return planned.peakKw(1);
  }

  /** If each car draws all that its limit allows. */
  public double peakKw() {
    return drawn.peakKw(1);
  }

  /** By how much the limits raise the most that the fleet gives back in any second. */
  public double addedExportKw() {
    return drawn.peakKw(-1) - planned.peakKw(-1);
  }
}
