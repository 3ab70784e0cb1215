package org.flexhedra.domain.internal.control;

import java.util.List;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what one car's charger was last told, such as "11 kW from 18:00 to 19:30". When a live
 * site is planned again, this shows whether the car is on track, and whether its charger needs new
 * instructions.
 *
 * <p>The instructions are <em>runs</em>, times of constant power. Times are seconds since the
 * epoch.
 *
 * @param since when its runs begin to count
 * @param until when they end, which is its departure unless it has outstayed that
 * @param keptKwh what it was taken to have by {@code since}
 * @param leadSeconds how long before {@code since} its charger's profile starts
 * @param terms all else that its charger was told. If that changes, it must be told again
 * @param laterKwh what the limits let it take after the horizon of the last plan
 * @param planned the plan's runs, if some of their power is held back; else null
 */
public record Schedule(
    long since,
    long until,
    double keptKwh,
    List<PowerSpan> runs,
    int leadSeconds,
    String terms,
    double laterKwh,
    @Nullable List<PowerSpan> planned) {
  /** A car that is this near to its schedule is taken to be on it, as meters and chargers round. */
  public static final double NEAR_KWH = 0.05;

  /**
   * The usual {@code leadSeconds}. A new profile replaces the old one at once, so a charger whose
   * clock lags would have no limit if the new one started only now.
   */
  public static final int LEAD_SECONDS = 600;

  /** A schedule of which nothing is held back. */
  public Schedule(
      long since,
      long until,
      double keptKwh,
      List<PowerSpan> runs,
      int leadSeconds,
      String terms,
      double laterKwh) {
    this(since, until, keptKwh, runs, leadSeconds, terms, laterKwh, null);
  }

  /**
   * The energy that the next plan assumes for the car at a second: the planned energy if its usage
   * is near enough to that, and else its usage.
   */
  public double assumedKwh(long second, double usageKwh, double efficiency) {
    double plannedKwh = plannedKwh(second, efficiency);
    return Math.abs(plannedKwh - usageKwh) <= NEAR_KWH ? plannedKwh : usageKwh;
  }

  /** The energy that a car has by a second if it follows this schedule. */
  public double plannedKwh(long second, double efficiency) {
    return keptKwh + CarUsage.keptKwh(PowerSpan.between(runs, Long.MIN_VALUE, second), efficiency);
  }

  /** The same runs, for a car that has this much by a second. */
  public Schedule keeping(long second, double kwh, double efficiency) {
    return new Schedule(
        since,
        until,
        keptKwh + kwh - plannedKwh(second, efficiency),
        runs,
        leadSeconds,
        terms,
        laterKwh,
        planned);
  }

  /** The same runs as part of another plan, which leaves this much for after its horizon. */
  public Schedule inPlan(List<PowerSpan> ofPlan, long now, double kwh) {
    return new Schedule(
        since,
        until,
        keptKwh,
        runs,
        leadSeconds,
        terms,
        kwh,
        PowerSpan.areAlike(ofPlan, runsFrom(now)) ? null : ofPlan);
  }

  /** The plan's runs from a second on, with any power that is held back. */
  public List<PowerSpan> plannedFrom(long second) {
    return PowerSpan.between(planned == null ? runs : planned, second, Long.MAX_VALUE);
  }

  /**
   * The energy that is held back between two seconds, neither of which is before the last round.
   */
  public double heldBackKwh(long start, long end) {
    return planned == null
        ? 0
        : PowerSpan.kwhOf(PowerSpan.between(planned, start, end))
            - PowerSpan.kwhOf(PowerSpan.between(runs, start, end));
  }

  /** The runs from a second on. */
  public List<PowerSpan> runsFrom(long second) {
    return PowerSpan.between(runs, second, Long.MAX_VALUE);
  }

  /**
   * The key by which to send changes, the least first. A car whose power is never raised comes
   * first, and one that is raised at once comes last.
   */
  public static long sendingOrder(List<PowerSpan> before, List<PowerSpan> after, long now) {
    return -PowerSpan.firstAbove(
            PowerSpan.between(after, now, Long.MAX_VALUE),
            PowerSpan.between(before, now, Long.MAX_VALUE))
        .orElse(Long.MAX_VALUE);
  }
}
