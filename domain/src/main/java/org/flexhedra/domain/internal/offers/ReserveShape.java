package org.flexhedra.domain.internal.offers;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.backend.Backend;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.solver.Program;
import org.jspecify.annotations.Nullable;

/**
 * The first step of an offer: how to spread the reserve over the blocks. It finds the reserve that
 * earns most on some past days, less what it adds to the cost of energy, and less a penalty for
 * each kWh that a day misses. At a confidence of 90%, the penalty is ten times the price of
 * reserve.
 *
 * <p>This is a cutting-plane method. A small linear program has a variable for each block and each
 * day. Each round tests a floor on every day, and gives the program the bounds that the floor
 * breaks. The shape need not be the very best, as other days then decide how much of it is offered.
 */
public final class ReserveShape {
  private static final int MOST_ROUNDS = 60;
  // The search ends once no shape can earn more than this share above the best.
  private static final double GAP = 0.02;
  // A block that earns less than this share of the mean block's income is not worth the risk that
  // it is empty on a new day.
  private static final double LEAST_SHARE = 0.15;

  // About how far the least of twenty days lies below their mean, in standard deviations.
  private static final double DEVIATIONS = 2;
  // A block's reserve is cut into pieces that start at these multiples of its even share.
  private static final double[] PIECES = {0, 0.25, 0.5, 0.75, 1, 1.5, 2.5};
  // Each further piece is worth this share of the price less. Many shapes earn about the same,
  // and of those the most even is the likeliest to hold on a new day.
  private static final double DISCOUNT = 0.05;

  private final StepGoal goal;
  private final StepReserve reserve;
  private final List<LikeDay> days;

  private final List<int[]> blocks;
  // What a kW earns in each block, and the most kW that each may have.
  private final double[] incomes;
  private final double[] mostKw;
  // The mean day's energy, shared over the blocks in proportion to their most kW.
  private final double[] evenKw;
  private final double penaltyPerKwh;
  // The program counts energy and money in these units.
  private final double unitKwh;
  private final double unitMoney;
  private final Program.Builder program = Program.builder();
  private final List<Set<BitSet>> knownBounds;
  // Null if the cost of energy does not depend on when the cars charge.
  private final @Nullable FloorCost energyCost;

  /**
   * The energy in each step that the cars that count must take at least. The days are on the steps
   * of the goal.
   */
  public static double[] floorKwh(
      StepGoal goal, List<LikeDay> days, Confidence confidence, Backend backend) {
    StepReserve reserve = Objects.requireNonNull(goal.reserve);
    List<LikeDay> ordinary = ordinary(days);
    List<double[]> daysKw =
        ordinary.stream().map(day -> goal.powerKw(day.mostCountedKwh(goal.roomKwh))).toList();
    double[] mostKw =
        reserve.blocks().stream()
            .mapToDouble(
                block ->
                    Vectors.max(Vectors.at(reserve.prices, block)) == 0
                        ? 0
                        : sureKw(
                            daysKw.stream()
                                .mapToDouble(
                                    kw -> Arrays.stream(Vectors.at(kw, block)).min().orElseThrow())
                                .toArray()))
            .toArray();
    if (Vectors.max(mostKw) == 0) {
      return new double[goal.horizon.steps()];
    }
    LongSteps steps = LongSteps.within(reserve.blocks(), goal.horizon);
    return steps.spread(
        new ReserveShape(
                steps.of(goal), ordinary.stream().map(steps::of).toList(), mostKw, confidence)
            .search(backend));
  }

  private ReserveShape(StepGoal goal, List<LikeDay> days, double[] mostKw, Confidence confidence) {
    this.goal = goal;
    this.days = days;
    this.mostKw = mostKw;
    reserve = Objects.requireNonNull(goal.reserve);
    LikeDay mean = LikeDay.meanOf(days);
    blocks = reserve.blocks();
    incomes =
        blocks.stream()
            .mapToDouble(
                block -> Vectors.sum(Vectors.at(reserve.prices, block)) * goal.horizon.stepHours())
            .toArray();
    penaltyPerKwh = Vectors.max(reserve.prices) / confidence.risk();
    unitKwh = mean.counted().unitKwh();
    unitMoney = unitKwh * Vectors.max(reserve.prices);
    evenKw =
        Vectors.scaled(
            mostKw, Math.min(1, mean.counted().totalKwh() / Vectors.sum(floorOf(mostKw))));
    knownBounds = days.stream().<Set<BitSet>>map(day -> new HashSet<>()).toList();
    energyCost = FloorCost.of(goal, mean, penaltyPerKwh).orElse(null);
  }

  /**
   * The days that are not odd. A holiday would shape the reserve to suit itself, and its risk is
   * for the scaling to judge.
   */
  private static List<LikeDay> ordinary(List<LikeDay> days) {
    double medianKwh =
        days.stream().mapToDouble(LikeDay::energyKwh).sorted().toArray()[days.size() / 2];
    return days.stream().filter(day -> day.energyKwh() >= medianKwh / 2).toList();
  }

  /**
   * The power that a new day is likely to have too, from that of some days. One block with no car
   * makes a day hold no multiple of the shape, so this errs low.
   */
  private static double sureKw(double[] daysKw) {
    double meanKw = Vectors.sum(daysKw) / daysKw.length;
    double deviationKw =
        Math.sqrt(
            Arrays.stream(daysKw).map(kw -> (kw - meanKw) * (kw - meanKw)).sum()
                / Math.max(1, daysKw.length - 1));
    return Math.max(
        0, Math.min(Arrays.stream(daysKw).min().orElseThrow(), meanKw - DEVIATIONS * deviationKw));
  }

  /** A block's income from some reserve, less the discounts of its pieces. */
  private double worth(int block, double kw) {
    return IntStream.range(0, PIECES.length)
        .mapToDouble(
            piece ->
                worthPerKw(block, piece)
                    * Math.max(0, Math.min(kw, startKw(block, piece + 1)) - startKw(block, piece)))
        .sum();
  }

  private double worthPerKw(int block, int piece) {
    return incomes[block] * (1 - DISCOUNT * piece);
  }

  private double startKw(int block, int piece) {
    return piece == PIECES.length
        ? mostKw[block]
        : Math.min(mostKw[block], PIECES[piece] * evenKw[block]);
  }

  private double[] search(Backend backend) {
    double[] best = new double[blocks.size()];

    addVariables();
    double bestValue = 0;
    double[] guess = evenKw;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      // The program's own answers swing widely. Halfway from the best so far, the bounds are more
      // useful.
      double[] tried = Vectors.scaled(Vectors.plus(best, guess), 0.5);
      double value = test(tried);
      if (value > bestValue) {
        best = tried;
        bestValue = value;
      }
      Program built = program.build();
      double[] values = backend.optimumOf(built, goal);
      guess =
          Vectors.scaled(Arrays.copyOf(values, blocks.size()), unitKwh / goal.horizon.stepHours());
      if (-built.objective(values) * unitMoney <= (1 + GAP) * bestValue + 1e-9 * unitMoney) {

        break;
      }
    }
    return floorOf(withoutSlivers(best));
  }

  private double[] withoutSlivers(double[] kw) {
    double leastIncome =
        LEAST_SHARE
            * Vectors.dot(incomes, kw)
            / Math.max(1, Arrays.stream(kw).filter(own -> own > 0).count());
    return IntStream.range(0, kw.length)
        .mapToDouble(block -> incomes[block] * kw[block] < leastIncome ? 0 : kw[block])
        .toArray();
  }

  /**
   * The blocks' reserve comes first, then each day's missing energy, the cost of energy, and the
   * pieces.
   */
  private void addVariables() {
    double unitKw = unitKwh / goal.horizon.stepHours();
    Arrays.stream(mostKw).forEach(kw -> program.variable(0, kw / unitKw, 0));
    days.forEach(
        day ->
            program.variable(
                0, Double.POSITIVE_INFINITY, penaltyPerKwh * unitKwh / unitMoney / days.size()));
    program.variable(0, Double.POSITIVE_INFINITY, 1);
    for (int block = 0; block < blocks.size(); block++) {
      int[] terms = new int[PIECES.length + 1];
      for (int piece = 0; piece < PIECES.length; piece++) {
        terms[piece] =
            program.variable(
                0,
                (startKw(block, piece + 1) - startKw(block, piece)) / unitKw,
                -worthPerKw(block, piece) * unitKw / unitMoney);
      }
      terms[PIECES.length] = block;
      double[] factors = Vectors.filled(terms.length, 1);
      factors[PIECES.length] = -1;
      program.row(Double.NEGATIVE_INFINITY, 0, terms, factors);
    }
  }

  /** What some reserve in each block is worth. The program learns the bounds that show it. */
  private double test(double[] kw) {
    double[] floorKwh = floorOf(kw);
    double value =
        IntStream.range(0, kw.length).mapToDouble(block -> worth(block, kw[block])).sum();
    if (value <= 0) {
      return 0;
    }
    List<FloorOnFleet.Bound> bounds =
        Parallel.map(
            days.size(),
            1,
            (day, next) -> new FloorOnFleet(days.get(day).counted(), floorKwh).tightestBound());
    for (int day = 0; day < days.size(); day++) {
      FloorOnFleet.Bound bound = bounds.get(day);
      double[] members =
          IntStream.range(0, floorKwh.length)
              .mapToDouble(step -> bound.steps().get(step) ? 1 : 0)
              .toArray();
      value -=
          penaltyPerKwh / days.size() * Math.max(0, Vectors.dot(members, floorKwh) - bound.kwh());
      if (knownBounds.get(day).add(bound.steps())) {
        addRow(members, bound.kwh(), blocks.size() + day);
      }
    }
    if (energyCost != null) {
      FloorCost.Tangent tangent = energyCost.at(floorKwh);
      value -= tangent.cost();
      double scale = unitKwh / unitMoney;
      addRow(
          Vectors.scaled(tangent.perKwh(), scale),
          scale * (Vectors.dot(tangent.perKwh(), floorKwh) - tangent.cost()),
          blocks.size() + days.size());
    }
    return value;
  }

  /** Makes a variable at least the amount by which a weighted sum of the floor exceeds some kWh. */
  private void addRow(double[] weights, double kwh, int variable) {
    double[] ofBlocks =
        blocks.stream().mapToDouble(block -> Vectors.sum(Vectors.at(weights, block))).toArray();
    int[] used =
        IntStream.range(0, ofBlocks.length).filter(block -> ofBlocks[block] != 0).toArray();
    program.row(
        Double.NEGATIVE_INFINITY,
        kwh / unitKwh,
        IntStream.concat(Arrays.stream(used), IntStream.of(variable)).toArray(),
        DoubleStream.concat(Arrays.stream(Vectors.at(ofBlocks, used)), DoubleStream.of(-1))
            .toArray());
  }

  private double[] floorOf(double[] kw) {
    double[] floorKwh = new double[goal.horizon.steps()];
    for (int block = 0; block < kw.length; block++) {
      for (int step : blocks.get(block)) {
        floorKwh[step] = Math.max(0, kw[block]) * reserve.hoursOf(step);
      }
    }
    return floorKwh;
  }
}
