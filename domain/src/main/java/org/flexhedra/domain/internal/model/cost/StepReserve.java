package org.flexhedra.domain.internal.model.cost;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.CallRule;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Staircase;

/**
 * A fleet's reserve on the steps of one plan: how much is sold, and what more would earn. It turns
 * both into cost terms on the fleet's total load.
 *
 * <p>The load of the cars that count can all be cut, as {@link CallRule} says. So holding reserve
 * is a floor under the total load, on top of the load of the cars that do not count.
 */
public final class StepReserve {
  /** Less than this many kW, or this share of the reserve, is rounding. */
  private static final double ROUNDING = 1e-6;

  // The share of the connection's limit that a rolling plan keeps free at most.
  private static final double MOST_FREE_SHARE = 0.25;

  /** The reserve that must be held in each step. */
  public final double[] soldKw;

  /** What one more kW earns in an hour of each step. */
  public final double[] prices;

  private final Horizon horizon;
  // Each block's steps.
  private final List<int[]> blocks;
  // The most that may be held beyond what is sold.
  private final double[] mostExtraKw;
  // The energy of the cars that charge at once, and any other that does not count.
  private final double[] atOnceKwh;
  private final double[] otherKwh;

  private StepReserve(
      Horizon horizon,
      List<int[]> blocks,
      double[] soldKw,
      double[] prices,
      double[] mostExtraKw,
      double[] atOnceKwh,
      double[] otherKwh) {
    this.horizon = horizon;
    this.blocks = blocks;
    this.soldKw = soldKw;
    this.prices = prices;
    this.mostExtraKw = mostExtraKw;
    this.atOnceKwh = atOnceKwh;
    this.otherKwh = otherKwh;
  }

  static StepReserve of(Market market, Horizon horizon) {
    SeriesOnSteps means = new SeriesOnSteps(horizon);
    double[] soldKw = means.finite(market.reserveKw(), Option.RESERVE);
    means.require(soldKw, Option.RESERVE, kw -> kw >= 0, "the kW of a cut as a number from 0 up");
    // What is sold for a part of a step must be held in all of it.
    market
        .reserveKw()
        .ifPresent(
            sold -> {
              Staircase stairs = sold.staircase(horizon);
              for (int stair = 0; stair < stairs.size(); stair++) {
                for (int step = horizon.stepAtSecond(stairs.startOf(stair));
                    step <= horizon.stepAtSecond(stairs.startOf(stair + 1) - 1);
                    step++) {
                  soldKw[step] = Math.max(soldKw[step], stairs.valueOf(stair));
                }
              }
            });
    double[] prices = means.finite(market.reservePrice(), Option.RESERVE_PRICE);
    means.require(prices, Option.RESERVE_PRICE, price -> price >= 0, "a price from 0 up");
    double[] none = new double[horizon.steps()];
    return new StepReserve(
        horizon,
        blocksOf(horizon, market.reserveBlock()),
        soldKw,
        prices,
        Vectors.filled(none.length, Double.POSITIVE_INFINITY),
        none,
        none);
  }

  /** The steps of each block of some length. A step belongs to the block in which it starts. */
  public static List<int[]> blocksOf(Horizon horizon, Duration length) {
    return blocksOf(horizon, step -> (long) step * horizon.stepSeconds() / length.toSeconds());
  }

  private static List<int[]> blocksOf(Horizon horizon, IntToLongFunction blockOf) {
    List<int[]> blocks = new ArrayList<>();
    for (int from = 0, to = 1; from < horizon.steps(); to++) {
      if (to == horizon.steps() || blockOf.applyAsLong(to) != blockOf.applyAsLong(from)) {
        blocks.add(IntStream.range(from, to).toArray());
        from = to;
      }
    }
    return blocks;
  }

  public List<int[]> blocks() {
    return blocks;
  }

  /** This reserve, in a fleet whose cars that charge at once take these energies. */
  public StepReserve withAtOnce(double[] kwh) {
    return new StepReserve(horizon, blocks, soldKw, prices, mostExtraKw, kwh, otherKwh);
  }

  /**
   * This reserve at a live site, whose first step has begun. It is held on the mean of the whole
   * step, so the rest of the step needs what the cars that count have not drawn yet.
   *
   * @param blockStart the second at which the block under way began
   */
  public StepReserve afterCounting(double countedKwh, long blockStart, Duration length) {
    double[] restKw = soldKw.clone();
    double pastHours = (horizon.openSecondOf(0) - horizon.startSecondOf(0)) / 3600.0;
    restKw[0] =
        Math.max(0, soldKw[0] + (soldKw[0] * pastHours - Math.max(0, countedKwh)) / hoursOf(0));
    return new StepReserve(
        horizon,
        blocksOf(horizon, step -> (horizon.openSecondOf(step) - blockStart) / length.toSeconds()),
        restKw,
        prices,
        mostExtraKw,
        atOnceKwh,
        otherKwh);
  }

  /** This reserve, if all the cars that do not count take these energies together. */
  public StepReserve withUncounted(double[] kwh) {
    return new StepReserve(
        horizon, blocks, soldKw, prices, mostExtraKw, atOnceKwh, Vectors.minus(kwh, atOnceKwh));
  }

  /** This reserve for the cars that are planned beside some settled energies. */
  StepReserve beside(double[] settledKwh) {
    return new StepReserve(
        horizon,
        blocks,
        soldKw,
        prices,
        mostExtraKw,
        atOnceKwh,
        Vectors.minus(otherKwh, settledKwh));
  }

  /** This reserve with no more sold than is held. */
  public StepReserve soldUpTo(double[] heldKw) {
    double[] lowered = new double[soldKw.length];
    Arrays.setAll(lowered, step -> Math.min(soldKw[step], heldKw[step]));
    return new StepReserve(horizon, blocks, lowered, prices, mostExtraKw, atOnceKwh, otherKwh);
  }

  /** This reserve, with no more to be held than some kW. Those may be infinite. */
  public StepReserve heldUpTo(double[] mostKw) {
    StepReserve lowered = soldUpTo(mostKw);
    double[] extraKw = Vectors.minus(mostKw, lowered.soldKw);
    Arrays.setAll(extraKw, step -> Math.min(extraKw[step], mostExtraKw[step]));
    return new StepReserve(horizon, blocks, lowered.soldKw, prices, extraKw, atOnceKwh, otherKwh);
  }

  /** This reserve with no price in the blocks where some callable power is below what is sold. */
  public StepReserve pricedWithin(double[] callableKw) {
    double[] left = prices.clone();
    blocks.stream()
        .filter(block -> spareKw(block, callableKw) < 0)
        .flatMapToInt(Arrays::stream)
        .forEach(step -> left[step] = 0);
    return new StepReserve(horizon, blocks, soldKw, left, mostExtraKw, atOnceKwh, otherKwh);
  }

  /** The hours in which cars may run in a step. */
  public double hoursOf(int step) {
    return horizon.stepHours() * horizon.openShare(step);
  }

  /** The energy in each step that does not count. */
  public double[] uncountedKwh() {
    return Vectors.plus(atOnceKwh, otherKwh);
  }

  /** The mean power in each step of the cars that count. */
  public double[] callableKw(double[] loadKwh) {
    return IntStream.range(0, soldKw.length)
        .mapToDouble(step -> (loadKwh[step] - atOnceKwh[step] - otherKwh[step]) / hoursOf(step))
        .toArray();
  }

  /**
   * The reserve to state if this power can be cut: what is sold, as far as that fits in each block,
   * and all the rest where that has a price.
   */
  public double[] heldKw(double[] callableKw) {
    double[] usableKw = Arrays.stream(callableKw).map(kw -> Math.max(0, kw)).toArray();
    double[] heldKw = new double[soldKw.length];
    for (int[] block : blocks) {
      double spareKw = spareKw(block, usableKw);
      double extraKw = spareKw < 0 || priceOf(block) > 0 ? spareKw : 0;
      Arrays.stream(block).forEach(step -> heldKw[step] = Math.max(0, soldKw[step] + extraKw));
    }
    return heldKw;
  }

  /**
   * How much of what is sold a live plan holds in each step. A lack in the first counts on the mean
   * of that whole step.
   */
  public double[] heldInEachStepKw(double[] callableKw) {
    return IntStream.range(0, soldKw.length)
        .mapToDouble(
            step ->
                soldKw[step]
                    + horizon.openShare(step)
                        * Math.max(
                            -soldKw[step], Math.min(0, spareKw(new int[] {step}, callableKw))))
        .toArray();
  }

  /** The least by which a block's callable power exceeds what is sold, or 0 if that is rounding. */
  private double spareKw(int[] block, double[] callableKw) {
    double spareKw =
        Arrays.stream(block)
            .mapToDouble(step -> callableKw[step] - soldKw[step])
            .min()
            .orElseThrow();
    return Math.abs(spareKw) <= ROUNDING * (1 + Vectors.max(Vectors.at(soldKw, block)))
        ? 0
        : spareKw;
  }

  /** What a kW earns in a block. */
  private double priceOf(int[] block) {
    return Arrays.stream(block).mapToDouble(step -> prices[step] * hoursOf(step)).sum();
  }

  /** What the reserve that is held beyond the sold reserve earns. */
  public double income(double[] heldKw) {
    return IntStream.range(0, soldKw.length)
        .mapToDouble(
            step -> prices[step] * hoursOf(step) * Math.max(0, heldKw[step] - soldKw[step]))
        .sum();
  }

  /** The most by which the held reserve is below the sold reserve. */
  public double shortKw(double[] heldKw) {
    return Math.max(0, Vectors.max(Vectors.minus(soldKw, heldKw)));
  }

  /** The least energy in a step at which the fleet holds what is sold. */
  private double floorKwh(int step) {
    return atOnceKwh[step] + otherKwh[step] + soldKw[step] * hoursOf(step);
  }

  /**
   * A bill, less the income from reserve. Each kWh below the floor of the sold reserve costs more
   * than moving it there can, so the floor is kept wherever the cars can keep it.
   *
   * @param steepestPrice the most that any kWh costs or earns in that bill
   */
  CostTerms addedTo(CostTerms bill, double steepestPrice) {
    List<PeakCharge> rewards = rewards();
    double scale =
        steepestPrice + rewards.stream().mapToDouble(PeakCharge::steepestPrice).max().orElse(0);
    List<StepCost> steps = new ArrayList<>(bill.steps());
    double fixedCost = 0;
    for (int step = 0; step < soldKw.length; step++) {
      if (soldKw[step] > 0) {
        // Earlier steps come first, as cars that are still to come may hold the later ones.
        double penalty = (scale > 0 ? scale : 1) * (20 - 10.0 * step / soldKw.length);
        steps.set(step, steps.get(step).cheaperBelow(floorKwh(step), penalty));
        fixedCost += penalty * Math.max(0, floorKwh(step));
      }
    }
    return bill.with(steps, rewards, fixedCost);
  }

  /**
   * The same for a plan that will be made again. The step under way comes first, then its block,
   * and then the next. Cars that are still to come may hold the later blocks.
   *
   * <p>A call must be caught up on, and more cars may come than are expected. So the later steps
   * keep as much of the connection's limit free as is sold, where the cars can charge sooner
   * instead.
   */
  CostTerms addedToRolling(
      CostTerms bill, double steepestPrice, double[] roomKwh, double[] limitKw) {
    double scale = steepestPrice > 0 ? steepestPrice : 1;
    double mostSoldKw = Vectors.max(soldKw);
    List<StepCost> steps = new ArrayList<>(bill.steps());
    double fixedCost = 0;
    for (int block = 0; block < blocks.size(); block++) {
      for (int step : blocks.get(block)) {
        // Each penalty exceeds the next by more than any two prices can differ.
        double penalty =
            soldKw[step] > 0 ? 4 * scale * (step == 0 ? 4 : Math.max(1, 3 - block)) : 0;
        steps.set(step, steps.get(step).cheaperBelow(floorKwh(step), penalty));
        fixedCost += penalty * Math.max(0, floorKwh(step));
        double freeKw = Math.min(mostSoldKw, MOST_FREE_SHARE * limitKw[step]);
        if (step > 0 && freeKw > 0 && Double.isFinite(roomKwh[step])) {
          double ceilingKwh = Math.max(floorKwh(step), roomKwh[step] - freeKw * hoursOf(step));
          steps.set(step, steps.get(step).plus(2 * scale, 0).cheaperBelow(ceilingKwh, 2 * scale));
          fixedCost -= 2 * scale * Math.min(0, ceilingKwh);
        }
      }
    }
    return bill.with(steps, List.of(), fixedCost);
  }

  /** The income of each block that has a price, which is due on its least kW above the floor. */
  private List<PeakCharge> rewards() {
    double[] baseKwh =
        IntStream.range(0, soldKw.length)
            .mapToDouble(step -> floorKwh(step) / horizon.openShare(step))
            .toArray();
    return blocks.stream()
        .filter(block -> priceOf(block) > 0)
        .map(
            block ->
                new PeakCharge(
                    block,
                    priceOf(block) / horizon.stepHours(),
                    -horizon.stepHours()
                        * Arrays.stream(block)
                            .mapToDouble(step -> mostExtraKw[step])
                            .min()
                            .orElseThrow(),
                    step -> -1 / horizon.openShare(step),
                    baseKwh))
        .toList();
  }
}
