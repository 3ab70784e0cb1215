package org.flexhedra.domain.internal.control;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Adds up what a live site's charging has cost this month, and what the same energy would have cost
 * with no planning, so that the operator sees the saving.
 *
 * <p>With no planning, called <em>uncontrolled</em> charging, each car draws full power from its
 * arrival, and the site's batteries rest. A kWh counts in both totals only once it is really drawn,
 * so no saving is claimed for charging that is only put off. Times are seconds since the epoch. It
 * is stored as JSON, so its fields must keep their names.
 *
 * @param opened when the fleet's first step began
 * @param until the end of the last step that it counts
 * @param cost of the energy and the wear
 * @param uncontrolledKwh by the start of each recent step, what uncontrolled charging would have
 *     taken in it so far
 * @param peaks by demand charge, also of earlier months
 * @param uncontrolledPeaks the same for uncontrolled charging
 */
public record MonthCosts(
    long opened,
    long until,
    long monthEnd,
    double energyKwh,
    double cost,
    double uncontrolledCost,
    double peakKw,
    double uncontrolledPeakKw,
    Map<Long, Double> uncontrolledKwh,
    List<PastPeak> peaks,
    List<PastPeak> uncontrolledPeaks) {

  /** Costs that an earlier release stored have only one peak. */
  public MonthCosts {
    peaks = Objects.requireNonNullElse(peaks, List.of());
    uncontrolledPeaks = Objects.requireNonNullElse(uncontrolledPeaks, List.of());
  }

  /** A car or a battery, and what it has drawn. */
  public record Stay(Session session, CarUsage usage) {}

  /** Costs that count nothing before a second. */
  public static MonthCosts startingAt(long second) {
    return new MonthCosts(0, second, 0, 0, 0, 0, 0, 0, Map.of(), List.of(), List.of());
  }

  /** These costs, to go on from a second. The steps in between were counted elsewhere. */
  public MonthCosts resumedAt(long second) {
    return second <= until
        ? this
        : new MonthCosts(
            second,
            second,
            monthEnd,
            energyKwh,
            cost,
            uncontrolledCost,
            peakKw,
            uncontrolledPeakKw,
            Map.of(),
            peaks,
            uncontrolledPeaks);
  }

  /** These costs with those of some steps in order that they do not yet count. */
  public MonthCosts after(List<SiteStep> steps, List<Stay> stays, PeakRules rules, ZoneId zone) {
    MonthCosts costs = this;
    for (int step = 0; step < steps.size(); step++) {
      if (steps.get(step).start() >= costs.until) {
        costs =
            costs
                .inMonthOf(steps.get(step), zone)
                .withLastOf(steps.subList(0, step + 1), stays, rules, zone);
      }
    }
    return costs;
  }

  private MonthCosts inMonthOf(SiteStep step, ZoneId zone) {
    return step.start() < monthEnd
        ? this
        : new MonthCosts(
            opened == 0 ? step.start() : opened,
            until,
            step.month(zone).plusMonths(1).atDay(1).atStartOfDay(zone).toEpochSecond(),
            0,
            0,
            0,
            0,
            0,
            uncontrolledKwh,
            peaks,
            uncontrolledPeaks);
  }

  private MonthCosts withLastOf(
      List<SiteStep> steps, List<Stay> stays, PeakRules rules, ZoneId zone) {
    SiteStep last = steps.get(steps.size() - 1);
    double[] moreKwh = new double[steps.size()];
    // What no stay accounts for, such as an earlier one under the same id, is the same on both
    // sides.
    moreKwh[steps.size() - 1] = last.fleetKwh();
    double wear = 0;
    for (Stay stay : stays) {
      List<PowerSpan> drawn =
          PowerSpan.between(
              stay.usage.drawn(),
              Math.min(last.end(), Math.max(last.start(), stay.usage.from())),
              last.end());
      moreKwh[steps.size() - 1] -= PowerSpan.kwhOf(drawn);
      wear -=
          stay.session.battery().map(Battery::wearPerKwh).orElse(0.0)
              * PowerSpan.kwhOf(drawn.stream().filter(piece -> piece.kw() < 0).toList());
      if (!drawn.isEmpty() && !stay.session.isStationary() && stay.session.maxPowerKw() > 0) {
        addUncontrolled(stay, steps, moreKwh);
      }
    }
    Map<Long, Double> kwh = new TreeMap<>();
    // A position costs something even if nothing is drawn.
    double moreCost = last.costAt(0);
    double otherPeakKw = Math.max(uncontrolledPeakKw, last.baseKw());
    List<PastPeak> otherPeaks = PastPeak.after(uncontrolledPeaks, last, last.baseKw(), rules, zone);
    for (int at = 0; at < steps.size(); at++) {
      SiteStep step = steps.get(at);
      double before = uncontrolledKwh.getOrDefault(step.start(), 0.0);
      kwh.put(step.start(), before + moreKwh[at]);
      moreCost += step.costAt(before + moreKwh[at]) - step.costAt(before);
      otherPeakKw =
          Math.max(otherPeakKw, moreKwh[at] > 0 ? step.totalKwAt(before + moreKwh[at]) : 0);
      otherPeaks =
          moreKwh[at] > 0
              ? PastPeak.after(otherPeaks, step, step.totalKwAt(before + moreKwh[at]), rules, zone)
              : otherPeaks;
    }
    return new MonthCosts(
        opened,
        last.end(),
        monthEnd,
        energyKwh + last.fleetKwh(),
        cost + last.costAt(last.fleetKwh()) + wear,
        uncontrolledCost + moreCost,
        Math.max(peakKw, last.totalKw()),
        otherPeakKw,
        kwh,
        PastPeak.after(peaks, last, last.totalKw(), rules, zone),
        otherPeaks);
  }

  /**
   * Moves what a car gained or lost in the last step to when it would have got that far at full
   * power.
   */
  private void addUncontrolled(Stay stay, List<SiteStep> steps, double[] kwh) {
    int last = steps.size() - 1;
    double efficiency = CarUsage.efficiencyOf(stay.session);
    double kw = stay.session.maxPowerKw();
    long arrival = Math.max(opened, stay.session.arrival().getEpochSecond());
    double before =
        3600 * Math.max(0, stay.usage.keptKwh(steps.get(last).start(), efficiency)) / kw;
    double after = 3600 * Math.max(0, stay.usage.keptKwh(steps.get(last).end(), efficiency)) / kw;
    double to = arrival + Math.max(before, after);
    for (double from = arrival + Math.min(before, after), end; from < to; from = end) {
      // A time whose prices are no longer kept counts as the same time of the last day.
      double shift =
          PastLoad.KEPT_SECONDS
              * Math.max(0, Math.ceil((steps.get(0).start() - from) / PastLoad.KEPT_SECONDS));
      int step = last;
      while (step > 0 && steps.get(step).start() - shift > from) {
        step--;
      }
      end = step == last ? to : Math.min(to, steps.get(step + 1).start() - shift);
      kwh[step] += Math.signum(after - before) * kw * (end - from) / 3600;
      end = Math.max(end, Math.nextUp(from));
    }
  }
}
