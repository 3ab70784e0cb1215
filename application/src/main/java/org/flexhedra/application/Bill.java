package org.flexhedra.application;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Billing;
import org.flexhedra.domain.goal.Tariff;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.BilledPeak;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;

/**
 * What a utility would bill a site for a load, by item. It covers the whole connection: the fleet's
 * energy, that of any other load, each demand charge, and a tariff's fixed charge.
 */
public final class Bill {
  // A month with more prices than this has a market's, and gets one item at their mean.
  private static final int MOST_PRICES = 8;

  private final List<Item> items = new ArrayList<>();

  /** What an item is for. */
  public enum Kind {
    /** The energy of the cars and batteries, less what they give back. */
    ENERGY,
    /** The energy of the other load, less the generation. It is no part of a plan's cost. */
    OTHER_ENERGY,
    /** A demand charge, on the site's total load. */
    DEMAND,
    /** A tariff's fixed charge. It is no part of a plan's cost. */
    FIXED
  }

  /**
   * One line of a bill.
   *
   * @param period a month as 2026-01, a year as 2026, or for a charge that is due once the first
   *     and last month as 2026-01/2026-03
   * @param name a demand charge's own name, or else a description
   * @param unit of the quantity: kWh, kW, month or day
   * @param price of one unit. Where the price varies, it is the mean that was paid
   */
  public record Item(
      String period,
      Kind kind,
      String name,
      double quantity,
      String unit,
      double price,
      double amount) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Item {}
  }

  Bill(StepGoal goal, double[] powerKw) {
    Horizon horizon = goal.horizon;
    double[] totalKw = Vectors.plus(powerKw, goal.baseKw);
    for (BilledPeak peak : goal.peaks) {
      double kw = peak.billedKw(totalKw);
      items.add(
          new Item(
              peak.period(),
              Kind.DEMAND,
              peak.name(),
              kw,
              "kW",
              peak.pricePerKw(),
              kw * peak.pricePerKw()));
    }
    for (int from = 0, to; from < horizon.steps(); from = to) {
      Interval month = Billing.MONTH.periodAt(horizon.startOf(from), horizon.zone());
      String period = Billing.MONTH.nameAt(month.start(), horizon.zone());
      to = horizon.stepsBefore(month.end());
      addEnergy(period, goal, powerKw, IntStream.range(from, to).boxed().toList());
      goal.goal
          .tariff()
          .ifPresent(
              tariff ->
                  addFixed(period, tariff, BilledPeak.shareOf(month, goal.goal.peaks(), horizon)));
    }
    // The charges of a longer period come after the months.
    items.sort(
        Comparator.<Item, Boolean>comparing(item -> item.period.length() != "2026-01".length())
            .thenComparing(Item::period)
            .thenComparing(Item::kind));
  }

  private void addEnergy(String period, StepGoal goal, double[] powerKw, List<Integer> steps) {
    Map<Double, List<Integer>> byPrice =
        steps.stream()
            .collect(
                Collectors.groupingBy(
                    step -> goal.prices[step], TreeMap::new, Collectors.toList()));
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    boolean namesPrices =
        byPrice.size() > 1 && byPrice.size() <= MOST_PRICES && goal.position == null;
    byPrice.forEach(
        (price, own) ->
            groups
                .computeIfAbsent(
                    namesPrices ? " at " + Numbers.plain(price) : "", name -> new ArrayList<>())
                .addAll(own));
    double hours = goal.horizon.stepHours();
    groups.forEach(
        (suffix, own) -> {
          addKwh(
              period,
              Kind.ENERGY,
              "energy" + suffix,
              goal,
              own,
              step -> powerKw[step] * hours,
              step -> goal.energyCost(step, powerKw[step]));
          if (Vectors.maxAbs(goal.baseKw) > 0) {
            addKwh(
                period,
                Kind.OTHER_ENERGY,
                "other load's energy" + suffix,
                goal,
                own,
                goal::baseKwh,
                step ->
                    goal.baseKwh(step)
                        * ((goal.baseKwh(step) < 0 && goal.position == null
                                ? goal.exportPrices[step]
                                : goal.prices[step])
                            + goal.priceSlope[step] * (powerKw[step] + goal.baseKw[step])));
          }
        });
  }

  private void addKwh(
      String period,
      Kind kind,
      String name,
      StepGoal goal,
      List<Integer> steps,
      ToDoubleFunction<Integer> kwhOf,
      ToDoubleFunction<Integer> amountOf) {
    double kwh = steps.stream().mapToDouble(kwhOf).sum();
    double amount = steps.stream().mapToDouble(amountOf).sum();
    double price =
        Math.abs(kwh) > 1e-6
            ? amount / kwh
            : steps.stream().mapToDouble(step -> goal.prices[step]).average().orElseThrow();
    items.add(new Item(period, kind, name, kwh, "kWh", price, amount));
  }

  private void addFixed(String period, Tariff tariff, double share) {
    if (tariff.fixedPerMonth() != 0) {
      items.add(
          new Item(
              period,
              Kind.FIXED,
              "fixed charge",
              share,
              "month",
              tariff.fixedPerMonth(),
              share * tariff.fixedPerMonth()));
    }
    if (tariff.fixedPerDay() != 0) {
      double days = share * YearMonth.parse(period).lengthOfMonth();
      items.add(
          new Item(
              period,
              Kind.FIXED,
              "fixed daily charge",
              days,
              "day",
              tariff.fixedPerDay(),
              days * tariff.fixedPerDay()));
    }
  }

  /**
   * The items, month by month. All loads on one goal and horizon have the same items, in the same
   * order.
   */
  public List<Item> items() {
    return List.copyOf(items);
  }

  /** The sum of all items. */
  public double total() {
    return items.stream().mapToDouble(Item::amount).sum();
  }
}
