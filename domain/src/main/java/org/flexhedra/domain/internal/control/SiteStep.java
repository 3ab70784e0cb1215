package org.flexhedra.domain.internal.control;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepPosition;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * The load, limit and prices of a live site in one time step, kept to draw charts and to count the
 * month's costs. Times are seconds since the epoch. It is stored as JSON, so its fields must keep
 * their names.
 *
 * @param baseKw all other load, less the generation
 * @param limitKw infinite where there is none
 * @param metered what the connection's meter showed, if it did
 * @param position null if nothing was bought ahead for the step
 */
public record SiteStep(
    long start,
    long end,
    double fleetKwh,
    double baseKw,
    double generationKw,
    double limitKw,
    double price,
    double exportPrice,
    double priceSlope,
    Meter.@Nullable Period metered,
    @Nullable Position position) {
  /** The site's load that was bought ahead, and the prices of a kWh above and below it. */
  public record Position(double kw, double buyPrice, double sellPrice) {}

  /** A step with no meter's readings, and no position. */
  public SiteStep(
      long start,
      long end,
      double fleetKwh,
      double baseKw,
      double generationKw,
      double limitKw,
      double price,
      double exportPrice,
      double priceSlope) {
    this(
        start,
        end,
        fleetKwh,
        baseKw,
        generationKw,
        limitKw,
        price,
        exportPrice,
        priceSlope,
        null,
        null);
  }

  /** A goal's steps, in which the fleet takes nothing. */
  public static List<SiteStep> listOf(StepGoal goal) {
    return IntStream.range(0, goal.horizon.steps()).mapToObj(step -> of(goal, step)).toList();
  }

  static SiteStep of(StepGoal goal, int step) {
    StepPosition bought = goal.position;
    return new SiteStep(
        goal.horizon.startSecondOf(step),
        goal.horizon.startSecondOf(step + 1),
        0,
        goal.baseKw[step],
        goal.generationKw[step],
        goal.limitKw[step],
        goal.prices[step],
        goal.exportPrices[step],
        goal.priceSlope[step],
        null,
        bought == null || !bought.isBought()[step]
            ? null
            : new Position(bought.kw()[step], bought.buyPrices()[step], bought.sellPrices()[step]));
  }

  /** The same conditions at another time, with another energy. */
  SiteStep with(long otherStart, long otherEnd, double kwh) {
    return new SiteStep(
        otherStart,
        otherEnd,
        kwh,
        baseKw,
        generationKw,
        limitKw,
        price,
        exportPrice,
        priceSlope,
        otherStart == start ? metered : null,
        otherStart == start ? position : null);
  }

  /** This step with what the connection's meter showed in it, if the meter still knows. */
  public SiteStep meteredBy(SiteReports reports) {
    return reports
        .meterOf("")
        .flatMap(meter -> meter.stepAt(start))
        .map(
            period ->
                new SiteStep(
                    start,
                    end,
                    fleetKwh,
                    baseKw,
                    generationKw,
                    limitKw,
                    price,
                    exportPrice,
                    priceSlope,
                    period,
                    position))
        .orElse(this);
  }

  /** The load that a demand charge is due on: the meter's, if that covers most of the step. */
  double billedKw() {
    return metered != null && 2 * metered.seconds() >= end - start ? metered.meanKw() : totalKw();
  }

  /** The mean load of the whole site. */
  public double totalKw() {
    return totalKwAt(fleetKwh);
  }

  double totalKwAt(double kwh) {
    return baseKw + kwh * 3600 / (end - start);
  }

  /** What it would cost if the fleet took this energy, as a plan counts it. */
  double costAt(double kwh) {
    double baseKwh = baseKw * (end - start) / 3600;
    double lessExportKwh = Math.max(0, -baseKwh) - Math.max(0, -baseKwh - kwh);
    return kwh * (price + priceSlope * totalKwAt(kwh))
        - (price - exportPrice) * lessExportKwh
        + imbalancePremiumAt(kwh);
  }

  /** What the difference from the position costs beyond the price of its energy. */
  private double imbalancePremiumAt(double kwh) {
    if (position == null) {
      return 0;
    }
    double aboveKwh = (totalKwAt(kwh) - position.kw) * (end - start) / 3600;
    return aboveKwh * ((aboveKwh > 0 ? position.buyPrice : position.sellPrice) - price);
  }

  YearMonth month(ZoneId zone) {
    return YearMonth.from(Instant.ofEpochSecond(start).atZone(zone));
  }

  /** Some steps in order, each with what these cars draw in it. */
  public static List<SiteStep> filled(List<SiteStep> steps, List<CarUsage> usages) {
    long[] ends = steps.stream().mapToLong(SiteStep::end).toArray();
    double[] kwSeconds = new double[ends.length];
    for (CarUsage usage : usages) {
      for (PowerSpan piece : usage.drawn()) {
        int found = Arrays.binarySearch(ends, piece.start());
        for (int step = found >= 0 ? found + 1 : -found - 1;
            step < ends.length && steps.get(step).start < piece.end();
            step++) {
          kwSeconds[step] +=
              piece.kw()
                  * (Math.min(piece.end(), ends[step])
                      - Math.max(piece.start(), steps.get(step).start));
        }
      }
    }
    return IntStream.range(0, ends.length)
        .mapToObj(
            step -> steps.get(step).with(steps.get(step).start, ends[step], kwSeconds[step] / 3600))
        .toList();
  }
}
