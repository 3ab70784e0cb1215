package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * Turns a finished plan into instructions for each car's charger, such as "at most 11 kW from
 * 18:00". Chargers cannot follow a plan exactly, so it also measures how much energy the cars lose
 * by that, and how far the fleet's peak power rises.
 *
 * <p>The instructions are the <em>limits</em> of a charging profile. {@link ChargerLimits} makes
 * them for a car that only charges, and {@link TwoWayLimits} for one that discharges.
 */
public final class FleetLimits {
  private final Supply supply;
  private final int mostPeriods;
  private final boolean isHard;
  private final boolean endsOff;
  private final LoadChanges planned = new LoadChanges();
  private final LoadChanges drawn = new LoadChanges();

  /**
   * With {@code isHard}, a car never draws more than its runs. Otherwise it keeps its energy.
   * {@code endsOff} adds a last limit of 0.
   */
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

  /** The most power that a car's charger gives it. */
  double mostKw(Session session) {
    return supply.limits(session, mostPeriods).drawnKw(Double.POSITIVE_INFINITY);
  }

  /** The phases by which a device loads the lines. A car's are those that its limits assume. */
  @Nullable Phases phasesOf(Session session) {
    return session.isStationary()
        ? session.statedPhases().orElse(null)
        : supply.assumedPhases(session);
  }

  /** The smallest step between two limits of a car, in kW. */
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

  /** The limits that make a car follow some runs. A negative limit is a power to give back. */
  public List<PowerSpan> limitsOf(Session session, List<PowerSpan> runs) {
    List<PowerSpan> periodsSent = List.of();
    for (int periods = mostPeriods;
        periodsSent.isEmpty() || periodsSent.size() > mostPeriods;
        periods--) {
      ChargerLimits limits = supply.limits(session, periods);
      periodsSent =
          new ArrayList<>(
              discharges(runs)
                  ? new TwoWayLimits(session, limits.leastKw()).of(runs, periods, isHard)
                  : isHard ? limits.keepingPower(runs) : limits.keepingEnergy(runs));
      PowerSpan last = periodsSent.get(periodsSent.size() - 1);
      if (endsOff && last.kw() != 0) {
        periodsSent.add(new PowerSpan(last.end(), last.end(), 0));
      }
    }
    return periodsSent;
  }

  /**
   * Counts a car in the peaks, and returns the planned kWh that the car loses under its limits. The
   * result is negative if the car gives less back than was planned.
   */
  public double add(Session session, List<PowerSpan> plannedRuns, List<PowerSpan> sent) {
    List<PowerSpan> taken = supply.limits(session, mostPeriods).drawn(sent);
    plannedRuns.forEach(planned::add);
    taken.forEach(drawn::add);
    Intake intake = new Intake(session);
    if (intake.hasCurve() && (!discharges(plannedRuns) || !intake.takesAll(taken))) {
      double lostKwh = PowerSpan.kwhOf(plannedRuns) - intake.kwhOf(taken);
      return lostKwh > Intake.SLACK_KWH ? lostKwh : 0;
    }
    double kwh = PowerSpan.kwhOf(plannedRuns) - PowerSpan.kwhOf(taken);
    return discharges(plannedRuns) ? (isHard ? kwh : 0) : kwh > Shortfall.NOISE_KWH ? kwh : 0;
  }

  public double plannedPeakKw() {
    return planned.peakKw(1);
  }

  /** The fleet's peak if every car draws all that its limits allow. */
  public double peakKw() {
    return drawn.peakKw(1);
  }

  /** By how much the limits raise the most that the fleet gives back in any second. */
  public double addedExportKw() {
    return drawn.peakKw(-1) - planned.peakKw(-1);
  }
}
