package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.domain.goal.Billing;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.control.MonthCosts;
import org.flexhedra.domain.internal.control.PastPeak;
import org.flexhedra.domain.time.Interval;

/**
 * One demand charge of a live fleet, as far as the month has got. It is stored as JSON, so its
 * fields must keep their names.
 *
 * @param pricePerKw for this month. That of a yearly charge is a twelfth of its price
 * @param peakKw the peak so far in the charge's billing period
 * @param uncontrolledPeakKw the same for uncontrolled charging
 */
public record MonthCharge(
    String name, double pricePerKw, double peakKw, double uncontrolledPeakKw) {
  /** The charges that are in season at a time. */
  static List<MonthCharge> listOf(PeakRules rules, MonthCosts costs, Policy policy, Instant now) {
    return rules.all.stream()
        .map(rule -> of(rule, costs, policy, now))
        .filter(charge -> charge.pricePerKw > 0)
        .toList();
  }

  private static MonthCharge of(PeakRules.Rule rule, MonthCosts costs, Policy policy, Instant now) {
    Interval period = rule.billing().periodAt(now, policy.zone);
    // The month's highest load is known even from before the policy had this charge.
    boolean takesMonthsPeak =
        rule.isDueOnce()
            || (rule.charge().countsAllHours() && now.getEpochSecond() < costs.monthEnd());
    ToDoubleBiFunction<List<PastPeak>, Double> peakKw =
        (peaks, monthsKw) ->
            Math.max(
                Math.max(
                    policy.peakSoFarKw(rule, period),
                    PastPeak.highestKw(peaks, rule.name(), period)),
                takesMonthsPeak ? monthsKw : 0);
    return new MonthCharge(
        rule.name(),
        rule.charge().priceAt(now, rule.billing(), policy.zone)
            / (rule.billing() == Billing.YEAR ? 12 : 1),
        peakKw.applyAsDouble(costs.peaks(), costs.peakKw()),
        peakKw.applyAsDouble(costs.uncontrolledPeaks(), costs.uncontrolledPeakKw()));
  }

  /** What the charge comes to. */
  public double amount() {
    return pricePerKw * peakKw;
  }

  /** What it would come to under uncontrolled charging. */
  public double uncontrolledAmount() {
    return pricePerKw * uncontrolledPeakKw;
  }
}
