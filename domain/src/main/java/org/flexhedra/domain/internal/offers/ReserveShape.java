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
  // Below this share of the greatest block, reserve earns next to nothing, and one late car breaks
  // it.
  private static final double LEAST_SHARE = 0.02;

  private final StepGoal goal;
  private final StepReserve reserve;
  private final List<LikeDay> days;

  private final List<int[]> blocks;
  // What a kW earns in each block, and the most kW that each may have.
  private final double[] incomes;
  private final double[] mostKw;
  private final double penaltyPerKwh;
  // The program counts energy and money in these units.
  private final double unitKwh;
  private final double unitMoney;
  private final Program.Builder program = Program.builder();
  private final List<Set<BitSet>> knownBounds;
  // Null if the cost of energy does not depend on when the cars charge.
  private final @Nullable FloorCost energyCost;

  /**
   * @param days the days to fit, each on the steps of the goal
   */
  public ReserveShape(StepGoal goal, List<LikeDay> days, Confidence confidence) {
    this.goal = goal;
    this.days = days;
    reserve = Objects.requireNonNull(goal.reserve);
    LikeDay mean = LikeDay.meanOf(days);
    blocks = reserve.blocks();
    incomes =
        blocks.stream()
            .mapToDouble(
                block ->
                    Arrays.stream(block)
                        .mapToDouble(step -> reserve.prices[step] * reserve.hoursOf(step))
                        .sum())
            .toArray();
    penaltyPerKwh = Vectors.max(reserve.prices) / confidence.risk();
    unitKwh = mean.counted().unitKwh();
    unitMoney = unitKwh * Vectors.max(reserve.prices);
    List<double[]> mostKwh = days.stream().map(day -> day.mostCountedKwh(goal.roomKwh)).toList();
    int passedOver = (int) (confidence.risk() * days.size());
    mostKw =
        blocks.stream()
            .mapToDouble(
                block ->
                    mostKwh.stream()
                        .mapToDouble(kwh -> leastKwIn(block, kwh))
                        .sorted()
                        .toArray()[passedOver])
            .toArray();
    knownBounds = days.stream().<Set<BitSet>>map(day -> new HashSet<>()).toList();
    energyCost = FloorCost.of(goal, mean, penaltyPerKwh).orElse(null);
  }

  private double leastKwIn(int[] block, double[] kwh) {
    return Arrays.stream(block)
        .mapToDouble(step -> kwh[step] / reserve.hoursOf(step))
        .min()
        .orElseThrow();
  }

  /** The energy in each step that the cars that count must take at least. */
  public double[] floorKwh(Backend backend) {
    double[] best = new double[blocks.size()];
    if (Vectors.dot(incomes, mostKw) == 0) {
      return floorOf(best);
    }
    addVariables();
    double bestValue = 0;
    double[] guess = mostKw;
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
    double leastKw = LEAST_SHARE * Vectors.max(best);
    return floorOf(Arrays.stream(best).map(kw -> kw < leastKw ? 0 : kw).toArray());
  }

  /**
   * The blocks' reserve comes first, then each day's missing energy, and last the cost of energy.
   */
  private void addVariables() {
    double unitKw = unitKwh / goal.horizon.stepHours();
    for (int block = 0; block < blocks.size(); block++) {
      program.variable(
          0, incomes[block] > 0 ? mostKw[block] / unitKw : 0, -incomes[block] * unitKw / unitMoney);
      mostKw[block] = incomes[block] > 0 ? mostKw[block] : 0;
    }
    days.forEach(
        day ->
            program.variable(
                0, Double.POSITIVE_INFINITY, penaltyPerKwh * unitKwh / unitMoney / days.size()));
    program.variable(0, Double.POSITIVE_INFINITY, 1);
  }

  /** What some reserve in each block is worth. The program learns the bounds that show it. */
  private double test(double[] kw) {
    double[] floorKwh = floorOf(kw);
    double value = Vectors.dot(incomes, kw);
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
        blocks.stream()
            .mapToDouble(
                block ->
                    Arrays.stream(block)
                        .mapToDouble(step -> weights[step] * goal.horizon.openShare(step))
                        .sum())
            .toArray();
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
