package org.flexhedra.domain.internal.model.cost;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Billing;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;

/**
 * One demand charge in one billing period, on the steps of one plan. It is a line of the bill, and
 * {@link GoalCosts} makes a {@link PeakCharge} of it.
 *
 * @param period as a bill names it
 * @param steps the steps whose load counts, in rising order. There may be none, if only a peak so
 *     far is due
 * @param pricePerKw after any prorating
 * @param soFarKw the least peak that is billed
 * @param expectedKw a peak that a live site will likely reach in the period anyway, so that its
 *     plan need not stay below it
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
public record BilledPeak(
    String name, String period, int[] steps, double pricePerKw, double soFarKw, double expectedKw) {
  // The share of the last period's peak that a live site expects to reach again.
  private static final double RECURRING_SHARE = 0.9;

  /**
   * The peaks that a horizon pays for, by charge and then in order of time. A step belongs to the
   * period in which it starts.
   */
  static List<BilledPeak> listOf(PeakRules rules, Horizon horizon) {
    List<BilledPeak> peaks = new ArrayList<>();
    ZoneId zone = horizon.zone();
    PeakRules.Rolling rolling = rules.rolling;
    for (PeakRules.Rule rule : rules.all) {
      double soFarKw =
          rolling == null
              ? rule.soFarKw()
              : rolling.soFarKw().getOrDefault(rule.name(), rule.soFarKw());
      if (rule.isDueOnce()) {
        peaks.add(
            new BilledPeak(
                rule.name(),
                monthsOf(horizon),
                Orders.identity(horizon.steps()),
                rule.charge().priceAt(horizon.start(), rule.billing(), zone),
                soFarKw,
                0));
        continue;
      }
      double lastKw = rolling == null ? 0 : rolling.lastKw().getOrDefault(rule.name(), 0.0);
      for (int from = 0, to; from < horizon.steps(); from = to) {
        Instant start = horizon.startOf(from);
        Interval period = rule.billing().periodAt(start, zone);
        to = horizon.stepsBefore(period.end());
        int[] steps =
            IntStream.range(from, to)
                .filter(
                    step ->
                        rule.charge()
                            .counts(
                                horizon.startSecondOf(step), horizon.startSecondOf(step + 1), zone))
                .toArray();
        double price =
            rule.charge().priceAt(start, rule.billing(), zone) * shareOf(period, rules, horizon);
        if (price > 0 && (steps.length > 0 || soFarKw > 0)) {
          peaks.add(
              new BilledPeak(
                  rule.name(),
                  rule.billing().nameAt(start, zone),
                  steps,
                  price,
                  soFarKw,
                  RECURRING_SHARE * lastKw));
        }
        lastKw = rolling == null ? 0 : soFarKw;
        soFarKw = 0;
      }
    }
    return List.copyOf(peaks);
  }

  /** The share of a period's charges that a horizon pays: all, unless they are prorated. */
  public static double shareOf(Interval period, PeakRules rules, Horizon horizon) {
    Interval paid = rules.rolling != null ? rules.rolling.replayed() : horizon.openTime();
    if (!rules.prorates || paid == null) {
      return 1;
    }
    long start = period.start().getEpochSecond();
    long end = period.end().getEpochSecond();
    return (double)
            Math.max(
                0,
                Math.min(end, paid.end().getEpochSecond())
                    - Math.max(start, paid.start().getEpochSecond()))
        / (end - start);
  }

  private static String monthsOf(Horizon horizon) {
    String first = Billing.MONTH.nameAt(horizon.start(), horizon.zone());
    String last = Billing.MONTH.nameAt(horizon.startOf(horizon.steps() - 1), horizon.zone());
    return first.equals(last) ? first : first + "/" + last;
  }

  /** The peak that is billed, from the site's total load in each step. */
  public double billedKw(double[] totalKw) {
    return Arrays.stream(steps).mapToDouble(step -> totalKw[step]).reduce(soFarKw, Math::max);
  }

  /** Whether a plan can change what it comes to. */
  public boolean hasSteps() {
    return steps.length > 0;
  }
}
