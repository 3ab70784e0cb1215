package org.flexhedra.domain.internal.model.cost;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.PartialSeries;
import org.flexhedra.domain.time.Series;

/**
 * A position on the steps of one plan: the energy that was bought ahead for the fleet, and the
 * prices at which a difference from it, the <em>imbalance</em>, is settled.
 *
 * @param kwh what the fleet takes in each step if the site's load is just its position
 * @param buyPrices what a kWh above that costs
 * @param sellPrices what a kWh below that earns
 * @param isBought false in the steps for which a live site has no position. Their energy is paid at
 *     the prices, and is no imbalance
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
public record StepPosition(
    double[] kw, double[] kwh, double[] buyPrices, double[] sellPrices, boolean[] isBought) {
  // What a rolling plan adds to the price of an imbalance, as a share of the difference between the
  // two prices. A later step adds it once for each of these shares of its position that it misses.
  private static final double EXTRA_NOW = 0.1;
  private static final double EXTRA_LATER = 0.01;
  private static final double[] MISSED_SHARES = {0.02, 0.08, 0.3};

  static StepPosition of(Market market, Horizon horizon, double[] prices, double[] baseKw) {
    SeriesOnSteps means = new SeriesOnSteps(horizon);
    double[] kw = means.finite(market.positionKw(), Option.POSITION);
    boolean[] isBought = PartialSeries.coverOf(market.positionKw().orElseThrow(), horizon);
    BiFunction<Optional<Series>, Option, double[]> orPrices =
        (series, option) -> {
          double[] own = means.finite(series, option);
          Arrays.setAll(
              own, step -> series.isPresent() && isBought[step] ? own[step] : prices[step]);
          return own;
        };
    return new StepPosition(
        kw,
        IntStream.range(0, kw.length)
            .mapToDouble(
                step -> (kw[step] - baseKw[step]) * horizon.stepHours() * horizon.openShare(step))
            .toArray(),
        orPrices.apply(market.buyPrice(), Option.BUY_PRICE),
        orPrices.apply(market.sellPrice(), Option.SELL_PRICE),
        isBought);
  }

  /**
   * The position that is left once some of its energy is taken, at prices that are higher by some
   * amounts.
   */
  StepPosition changed(double[] takenKwh, double[] morePrice) {
    return new StepPosition(
        kw,
        Vectors.minus(kwh, takenKwh),
        Vectors.plus(buyPrices, morePrice),
        Vectors.plus(sellPrices, morePrice),
        isBought);
  }

  /**
   * What is paid for a step's imbalance when the fleet takes some energy. It is negative if the
   * imbalance earns money.
   */
  public double imbalanceCost(int step, double fleetKwh) {
    double aboveKwh = fleetKwh - kwh[step];
    return aboveKwh * (aboveKwh > 0 ? buyPrices : sellPrices)[step];
  }

  /** The same for all steps together. */
  public double imbalanceCost(double[] fleetKwh) {
    return IntStream.range(0, kwh.length)
        .filter(step -> isBought[step])
        .mapToDouble(step -> imbalanceCost(step, fleetKwh[step]))
        .sum();
  }

  /** The energy above the position and the energy below it, together. */
  public double imbalanceKwh(double[] fleetKwh) {
    return IntStream.range(0, kwh.length)
        .filter(step -> isBought[step])
        .mapToDouble(step -> Math.abs(fleetKwh[step] - kwh[step]))
        .sum();
  }

  /**
   * A bill for a plan that will be made again. An imbalance in the step under way is sure, so it
   * costs a little more. A later one is only expected, and cars that are still to come may make up
   * for it if it is small. So it costs more the larger it is, which spreads it over the steps. That
   * also keeps the cars that stay longest for the last steps.
   */
  CostTerms addedToRolling(CostTerms bill) {
    List<StepCost> steps = new ArrayList<>(bill.steps());
    double fixedCost = 0;
    for (int step = 0; step < kwh.length; step++) {
      double spread = Math.max(0, buyPrices[step] - sellPrices[step]);
      double extra = spread * (step == 0 ? EXTRA_NOW : EXTRA_LATER);
      for (double share : step == 0 ? new double[] {0} : MISSED_SHARES) {
        double bandKwh = share * Math.abs(kwh[step]);
        steps.set(
            step,
            steps
                .get(step)
                .plus(extra, 0)
                .cheaperBelow(kwh[step] + bandKwh, extra)
                .cheaperBelow(kwh[step] - bandKwh, extra));
        fixedCost += extra * (Math.abs(kwh[step]) - bandKwh);
      }
    }
    return bill.with(steps, List.of(), fixedCost);
  }
}
