package org.flexhedra.domain.internal.model.cost;

import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/**
 * A position on the steps of one plan: the energy that was bought ahead for the fleet, and the
 * prices at which a difference from it, the <em>imbalance</em>, is settled.
 *
 * @param kwh what the fleet takes in each step if the site's load is just its position
 * @param buyPrices what a kWh above that costs
 * @param sellPrices what a kWh below that earns
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
public record StepPosition(double[] kw, double[] kwh, double[] buyPrices, double[] sellPrices) {
  static StepPosition of(Market market, Horizon horizon, double[] prices, double[] baseKw) {
    SeriesOnSteps means = new SeriesOnSteps(horizon);
    double[] kw = means.finite(market.positionKw(), Option.POSITION);
    return new StepPosition(
        kw,
        IntStream.range(0, kw.length)
            .mapToDouble(
                step -> (kw[step] - baseKw[step]) * horizon.stepHours() * horizon.openShare(step))
            .toArray(),
        market.buyPrice().isPresent() ? means.finite(market.buyPrice(), Option.BUY_PRICE) : prices,
        market.sellPrice().isPresent()
            ? means.finite(market.sellPrice(), Option.SELL_PRICE)
            : prices);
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
        Vectors.plus(sellPrices, morePrice));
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
        .mapToDouble(step -> imbalanceCost(step, fleetKwh[step]))
        .sum();
  }

  /** The energy above the position and the energy below it, together. */
  public double imbalanceKwh(double[] fleetKwh) {
    return IntStream.range(0, kwh.length)
        .mapToDouble(step -> Math.abs(fleetKwh[step] - kwh[step]))
        .sum();
  }
}
