package org.flexhedra.domain.internal.charger;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.cars.Shortfall;
import org.flexhedra.domain.internal.fuse.Fuses;
import org.flexhedra.domain.internal.fuse.Piece;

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

  /** A fleet's runs, laid out again within a hard limit if any is below the least current. */
  public List<List<Piece>> atLeastSixAmps(Fleet fleet, List<List<Piece>> runs, Fuses fuses) {
    Fleet raised =
        fleet.with(
            session ->
                session.toBuilder()
                    .minPowerKw(supply.limits(session, mostPeriods).leastKw())
                    .build());
    boolean anyBelow =
        IntStream.range(0, fleet.size())
            .anyMatch(
                car ->
                    !keepsItsRuns(fleet.session(car), runs.get(car))
                        && runs.get(car).stream()
                            .anyMatch(run -> run.kw() < raised.minPowerKw(car) - 1e-6));
    return anyBelow ? Relayout.within(fuses, raised, runs) : runs;
  }

  /** Whether some runs give energy back. */
  public static boolean discharges(List<Piece> runs) {
    return runs.stream().anyMatch(run -> run.kw() < 0);
  }

  /** A battery's runs cannot move without leaving its band. */
  static boolean keepsItsRuns(Session session, List<Piece> runs) {
    return session.isStationary() || discharges(runs);
  }

  /** Whether any run of a car that discharges is below what a charger can do. */
  public boolean dischargesTooSlowly(Session session, List<Piece> runs) {
    double leastKw =
        Math.min(
            supply.limits(session, mostPeriods).leastKw(),
            session.battery().map(Battery::maxDischargeKw).orElse(0.0));
    return discharges(runs)
        && runs.stream()
            .anyMatch(run -> Math.abs(run.kw()) < Math.min(leastKw, session.maxPowerKw()) - 1e-3);
  }

  /** Counts a site's own battery in the peaks. */
  public void addBattery(List<Piece> runs) {
    runs.forEach(planned::add);
    runs.forEach(drawn::add);
  }

  /** The limits that make a car follow some runs. One that is negative is a power to give back. */
  public List<Piece> limitsOf(Session session, List<Piece> runs) {
    List<Piece> own = List.of();
    for (int periods = mostPeriods; own.isEmpty() || own.size() > mostPeriods; periods--) {
      ChargerLimits limits = supply.limits(session, periods);
      own =
          new ArrayList<>(
              discharges(runs)
                  ? new TwoWayLimits(session, limits.leastKw()).of(runs, periods, isHard)
                  : isHard ? limits.keepingPower(runs) : limits.keepingEnergy(runs));
      Piece last = own.get(own.size() - 1);
      if (endsOff && last.kw() != 0) {
        own.add(new Piece(last.end(), last.end(), 0));
      }
    }
    return own;
  }

  /** Counts a car in the peaks, and returns the planned kWh that its limits keep out. */
  public double add(Session session, List<Piece> plannedRuns, List<Piece> sent) {
    ChargerLimits limits = supply.limits(session, mostPeriods);
    double kwSeconds = 0;
    for (Piece run : plannedRuns) {
      planned.add(run);
      kwSeconds += run.kwSeconds();
    }
    for (Piece limit : sent) {
      Piece taken = new Piece(limit.start(), limit.end(), limits.drawnKw(limit.kw()));
      drawn.add(taken);
      kwSeconds -= taken.kwSeconds();
    }
    return kwSeconds / 3600 > Shortfall.NOISE_KWH && !discharges(plannedRuns)
        ? kwSeconds / 3600
        : 0;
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
