package org.flexhedra.domain.internal.methods.devices;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.Ramp;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;

/**
 * The connection's part of a program: its load with what that costs, a peak and a ramp, as bounded
 * variables in equations. The first rows are the slots' balances, to which the devices and circuits
 * add their energy.
 */
public final class ConnectionRows {
  public final List<ConnectionVariable> columns = new ArrayList<>();

  private final List<Double> rightSides = new ArrayList<>();

  private final double[] leastKwh;
  private final double[] mostKwh;
  // A step's load is its centre plus its columns, and must equal what its row holds.
  private final double[] centreKwh;
  private final List<List<ConnectionVariable>> ofStep = new ArrayList<>();
  private final int firstStepRow;
  private double constantCost;
  private final List<Tie> toTheTop = new ArrayList<>();
  private final List<Tie> ofTheRamp = new ArrayList<>();

  /** A row that ties a step to others, with the factor of that step's load in it. */
  private record Tie(int row, int step, double factor) {}

  private ConnectionRows(CircuitEnergyBounds rooms, Cars cars) {

    int steps = cars.horizon.steps();
    leastKwh = new double[steps];
    mostKwh = new double[steps];
    centreKwh = new double[steps];
    firstStepRow = cars.isCut() ? cars.slots : 0;
    IntStream.range(0, firstStepRow + steps).forEach(row -> rightSides.add(0.0));
    for (int slot = 0; slot < cars.slots; slot++) {
      leastKwh[cars.stepOf(slot)] += rooms.leastKwh[0][slot];
      mostKwh[cars.stepOf(slot)] += rooms.mostKwh[0][slot];
      if (cars.isCut()) {
        ConnectionVariable load = add(rooms.leastKwh[0][slot], rooms.mostKwh[0][slot], 0, 0);
        load.enter(slot, -1);
        load.enter(firstStepRow + cars.stepOf(slot), 1);
      }
    }
  }

  /** A goal's objective, in the unit that {@link #objectiveOf} takes, and its ramp. */
  public static ConnectionRows of(StepGoal goal, CircuitEnergyBounds rooms, Cars cars) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    double hours = goal.horizon.stepHours();
    double[] aimKwh =
        goal.objective() == Objective.TRACK
            ? Vectors.scaled(goal.signalKw, hours)
            : Vectors.scaled(goal.baseKw, -hours);
    if (goal.objective() == Objective.COST) {
      connection.bill(goal, 0);
    } else if (goal.objective() == Objective.FLATTEN || goal.goal.norm() == 2) {
      IntStream.range(0, aimKwh.length)
          .forEach(step -> connection.addLoad(step, aimKwh[step], 0, 1, 0, 0));
    } else if (goal.goal.norm() == 1) {
      connection.addDistances(aimKwh);
    } else if (Double.isInfinite(goal.goal.norm())) {
      connection.addFreeLoads();
      ConnectionVariable furthest =
          connection.add(0, connection.widestKwh() + Vectors.maxAbs(aimKwh), 1, 0);
      connection.keepBelow(furthest, step -> 1, Vectors.scaled(aimKwh, -1));
      connection.keepBelow(furthest, step -> -1, aimKwh);
    } else {
      throw new InvalidInputException(
          Option.NORM
              + " "
              + Numbers.plain(goal.goal.norm())
              + " cannot be served with discharging, or by the method interior. Give 1, 2 or inf.");
    }
    return connection.withRamp(goal.ramp());
  }

  /**
   * A goal's cost, plus so little for an uneven total load that no kWh changes by more than a
   * nudge.
   */
  public static ConnectionRows ofFlatCost(
      StepGoal goal, CircuitEnergyBounds rooms, Cars cars, double nudge) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    connection.bill(
        goal,
        nudge / (connection.widestKwh() + Vectors.maxAbs(goal.baseKw) * goal.horizon.stepHours()));
    return connection.withRamp(goal.ramp());
  }

  /** The goal's objective for a cost of the program that {@link #of} makes. */
  public static double objectiveOf(StepGoal goal, double cost) {
    double hours = goal.horizon.stepHours();
    double positive = Math.max(0, cost);
    return switch (goal.objective()) {
      case COST -> cost;
      case FLATTEN -> 2 * positive / (hours * hours);
      case TRACK -> (goal.goal.norm() == 2 ? Math.sqrt(2 * positive) : positive) / hours;
    };
  }

  /** Any load costs nothing. */
  public static ConnectionRows free(CircuitEnergyBounds rooms, Cars cars, Ramp ramp) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    connection.addFreeLoads();
    return connection.withRamp(ramp);
  }

  /** Each kWh by which a step's load differs from these costs 1. */
  public static ConnectionRows near(
      double[] aimKwh, CircuitEnergyBounds rooms, Cars cars, Ramp ramp) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    connection.addDistances(aimKwh);
    return connection.withRamp(ramp);
  }

  /** The cost is the highest total load, in kW, while a step is open. */
  public static ConnectionRows lowestPeak(double[] baseKw, CircuitEnergyBounds rooms, Cars cars) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    connection.addFreeLoads();
    IntToDoubleFunction kwPerKwh =
        step -> 1 / (cars.horizon.stepHours() * cars.horizon.openShare(step));
    double highestKw =
        IntStream.range(0, baseKw.length)
            .mapToDouble(
                step -> connection.mostKwh[step] * kwPerKwh.applyAsDouble(step) + baseKw[step])
            .max()
            .orElseThrow();
    connection.keepBelow(connection.add(0, Math.max(0, highestKw) + 1, 1, 0), kwPerKwh, baseKw);
    return connection;
  }

  private void bill(StepGoal goal, double flattening) {
    double hours = goal.horizon.stepHours();
    for (int step = 0; step < leastKwh.length; step++) {
      double discount = goal.prices[step] - goal.exportPrices[step];
      double slope =
          goal.prices[step] + (goal.priceSlope[step] + flattening * hours) * goal.baseKw[step];
      addLoad(
          step,
          0,
          slope,
          2 * goal.priceSlope[step] / hours + flattening,
          -goal.baseKwh(step),
          discount);
      constantCost -= discount * goal.surplusKwh(step);
    }
    if (goal.peakCostPerKwh() > 0) {
      double[] baseKwh = Vectors.scaled(goal.baseKw, hours);
      double lowKwh =
          Math.max(goal.sunkPeakKw() * hours, Vectors.max(Vectors.plus(leastKwh, baseKwh)));
      keepBelow(
          add(lowKwh, lowKwh + 2 * widestKwh(), goal.peakCostPerKwh(), 0), step -> 1, baseKwh);
    }
  }

  private double widestKwh() {
    return Vectors.max(mostKwh) + Vectors.maxAbs(leastKwh) + 1;
  }

  private void addFreeLoads() {
    IntStream.range(0, leastKwh.length).forEach(step -> addLoad(step, 0, 0, 0, 0, 0));
  }

  private void addDistances(double[] aimKwh) {
    IntStream.range(0, aimKwh.length).forEach(step -> addLoad(step, aimKwh[step], 1, 0, 0, 2));
  }

  /**
   * Adds a step's load, counted from a centre. Below the kink, a kWh costs less by the discount. A
   * negative discount is not convex, so only the bound knows of it.
   */
  private void addLoad(
      int step, double centre, double slope, double curvature, double kink, double discount) {
    double low = leastKwh[step] - centre;
    double high = mostKwh[step] - centre;
    List<ConnectionVariable> pieces = new ArrayList<>(2);
    if (discount <= 0 || kink <= low) {
      pieces.add(add(low, high, slope, curvature));
      pieces.get(0).rebate = Math.max(0, -discount);
      pieces.get(0).rebateLevel = kink;
    } else {
      pieces.add(add(low, Math.min(high, kink), slope - discount, curvature));
      constantCost += discount * kink;
      if (kink < high) {
        pieces.add(add(0, high - kink, slope + curvature * kink, curvature));
      }
    }
    pieces.forEach(piece -> piece.enter(firstStepRow + step, -1));
    rightSides.set(firstStepRow + step, centre);
    centreKwh[step] = centre;
    ofStep.add(pieces);
  }

  /** Keeps each step's load, times a factor and plus an offset, at or below a variable. */
  private void keepBelow(ConnectionVariable top, IntToDoubleFunction factor, double[] offset) {
    for (int step = 0; step < offset.length; step++) {
      double own = factor.applyAsDouble(step);
      int row = addRow(-offset[step]);
      enter(step, row, own);
      toTheTop.add(new Tie(row, step, own));
      top.enter(row, -1);
      add(
              0,
              top.high - offset[step] - Math.min(own * leastKwh[step], own * mostKwh[step]) + 1,
              0,
              0)
          .enter(row, 1);
    }
  }

  private ConnectionRows withRamp(Ramp ramp) {
    double widestKwh = widestKwh();
    for (int step = 1; step < leastKwh.length; step++) {
      if (ramp.canBind(step, widestKwh)) {
        int row = addRow(0);
        enter(step - 1, row, -1);
        enter(step, row, 1);
        ofTheRamp.add(new Tie(row, step, 1));
        add(
                ramp.leastRiseKwh(step) - CircuitEnergyBounds.WIDENING_KWH,
                ramp.mostRiseKwh(step) + CircuitEnergyBounds.WIDENING_KWH,
                0,
                0)
            .enter(row, -1);
      }
    }
    return this;
  }

  private void enter(int step, int row, double factor) {
    ofStep.get(step).forEach(piece -> piece.enter(row, factor));
    rightSides.set(row, rightSides.get(row) - factor * centreKwh[step]);
  }

  private int addRow(double rightSide) {
    rightSides.add(rightSide);
    return rightSides.size() - 1;
  }

  private ConnectionVariable add(double low, double high, double cost, double curvature) {
    columns.add(new ConnectionVariable(low, high, cost, curvature));
    return columns.get(columns.size() - 1);
  }

  public int rows() {
    return rightSides.size();
  }

  /** What each row must add up to. */
  public double[] rightSides() {
    return rightSides.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Whether every cost is linear. */
  public boolean isLinear() {
    return columns.stream().allMatch(column -> column.curvature == 0);
  }

  /** The most that one more unit of any column can cost. */
  double steepestSlope() {
    return columns.stream()
        .mapToDouble(
            column -> Math.abs(column.cost) + column.curvature * Math.max(-column.low, column.high))
        .max()
        .orElse(0);
  }

  /** The prices of the steps, from the multipliers of its rows. */
  Duals dualsOf(double[] multipliers) {
    return Duals.ofSteps(
            Vectors.scaled(
                Arrays.copyOfRange(multipliers, firstStepRow, firstStepRow + leastKwh.length), -1))
        .with(
            toTheTop.isEmpty() ? null : pricesOf(toTheTop, multipliers),
            pricesOf(ofTheRamp, multipliers));
  }

  private double[] pricesOf(List<Tie> ties, double[] multipliers) {
    double[] prices = new double[leastKwh.length];
    ties.forEach(tie -> prices[tie.step] -= tie.factor * multipliers[tie.row]);
    return prices;
  }

  /** This part of the Lagrangian bound. */
  double leastCost(double[] multipliers) {
    return constantCost
        + Vectors.dot(rightSides(), multipliers)
        + columns.stream().mapToDouble(column -> column.leastCost(multipliers)).sum();
  }
}
