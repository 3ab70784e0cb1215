package org.flexhedra.domain.internal.methods.devices;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.PeakCharge;
import org.flexhedra.domain.internal.model.cost.Ramp;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.Tracking;
import org.flexhedra.domain.internal.options.Option;

/**
 * Writes the site's bill, or another aim for its total load, as unknowns and equations that a
 * solver can work with. A charge on the peak, for example, becomes an unknown "peak" with a price,
 * and for each time step the rule "the load is at most the peak".
 *
 * <p>It is the part of a {@link DeviceProgram} that belongs to the grid connection and to no single
 * car or battery, and includes the limit on how fast the load may change. It consists of bounded
 * variables (the <em>columns</em>) and equality constraints (the <em>rows</em>). The first rows are
 * energy balances, one for each <em>slot</em> (a step, or a part of one), to which the devices and
 * circuits add their energy. The factories make the user's own objective, and auxiliary ones such
 * as the lowest peak.
 */
public final class ConnectionRows {
  // A cap on more steps than this gets a copy for each few steps, so that no row is tied to one far
  // from it in time.
  private static final int MOST_STEPS_UNDER_ONE_CAP = 256;
  private static final int STEPS_PER_COPY = 16;

  public final List<ConnectionVariable> columns = new ArrayList<>();

  private final List<Double> times = new ArrayList<>();
  private final int[] lastSlotOfStep;

  private final List<Double> rightSides = new ArrayList<>();

  private final double[] leastKwh;
  private final double[] mostKwh;
  private final List<StepLoad> loads = new ArrayList<>();
  // The columns that are no part of a step's load: slots, peaks and slacks.
  private final List<ConnectionVariable> helpers = new ArrayList<>();
  private final int firstStepRow;
  // For each variable that caps the steps' loads, such as a peak, the rows that hold them below it.
  private final List<List<Tie>> capRows = new ArrayList<>();
  private final List<Tie> rampRows = new ArrayList<>();

  /** A step's load is its cost's centre plus a column for each segment of the convex part. */
  private record StepLoad(StepCost cost, List<ConnectionVariable> segments) {}

  /** A row that ties a step to others, with the factor of that step's load in it. */
  private record Tie(int row, int step, double factor) {}

  private ConnectionRows(CircuitEnergyBounds rooms, Cars cars) {

    int steps = cars.horizon.steps();
    leastKwh = new double[steps];
    mostKwh = new double[steps];

    firstStepRow = cars.isCut() ? cars.slots : 0;
    lastSlotOfStep = new int[steps];
    IntStream.range(0, cars.slots).forEach(slot -> lastSlotOfStep[cars.stepOf(slot)] = slot);
    for (int slot = 0; slot < firstStepRow; slot++) {
      rightSides.add(0.0);
      times.add((double) slot);
    }
    IntStream.range(0, steps).forEach(step -> addRow(0, step));
    for (int slot = 0; slot < cars.slots; slot++) {
      leastKwh[cars.stepOf(slot)] += rooms.leastKwh[0][slot];
      mostKwh[cars.stepOf(slot)] += rooms.mostKwh[0][slot];
      if (cars.isCut()) {
        ConnectionVariable load = addHelper(rooms.leastKwh[0][slot], rooms.mostKwh[0][slot], 0);
        load.enter(slot, -1);
        load.enter(firstStepRow + cars.stepOf(slot), 1);
      }
    }
  }

  /** A goal's objective, in the unit that {@link #objectiveOf} takes, and its ramp. */
  public static ConnectionRows of(StepGoal goal, CircuitEnergyBounds rooms, Cars cars) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    Tracking tracking = goal.terms.tracking();
    if (tracking == null) {
      connection.addLoads(goal.terms::step);
      goal.terms.peaks().forEach(connection::addPeak);
    } else {
      connection.addTracking(tracking);
    }
    return connection.withRamp(goal.ramp());
  }

  /**
   * A goal's cost, plus a small cost for an uneven total load. That changes the price of no kWh by
   * more than {@code nudge}.
   */
  public static ConnectionRows ofFlatCost(
      StepGoal goal, CircuitEnergyBounds rooms, Cars cars, double nudge) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    double[] baseKwh = Vectors.scaled(goal.baseKw, goal.horizon.stepHours());
    double curvature = nudge / (connection.widestKwh() + Vectors.maxAbs(baseKwh));
    connection.addLoads(
        step -> goal.terms.step(step).plus(curvature * baseKwh[step], curvature / 2));
    goal.terms.peaks().forEach(connection::addPeak);
    return connection.withRamp(goal.ramp());
  }

  /** The goal's objective for a cost of the program that {@link #of} makes. */
  public static double objectiveOf(StepGoal goal, double cost) {
    Tracking tracking = goal.terms.tracking();
    return tracking != null
        ? tracking.distanceKwAt(cost)
        : goal.terms.isMoney() ? cost + goal.terms.fixedCost() : Math.max(0, cost);
  }

  /** Any load costs nothing. */
  public static ConnectionRows free(CircuitEnergyBounds rooms, Cars cars, Ramp ramp) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    connection.addLoads(step -> StepCost.FREE);
    return connection.withRamp(ramp);
  }

  /** Each kWh by which a step's load differs from these costs 1. */
  public static ConnectionRows near(
      double[] aimKwh, CircuitEnergyBounds rooms, Cars cars, Ramp ramp) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    connection.addLoads(step -> StepCost.distanceTo(aimKwh[step]));
    return connection.withRamp(ramp);
  }

  /** The cost is the highest total load, in kW, while a step is open. */
  public static ConnectionRows lowestPeak(double[] baseKw, CircuitEnergyBounds rooms, Cars cars) {
    ConnectionRows connection = new ConnectionRows(rooms, cars);
    connection.addLoads(step -> StepCost.FREE);
    IntToDoubleFunction kwPerKwh =
        step -> 1 / (cars.horizon.stepHours() * cars.horizon.openShare(step));
    double highestKw =
        IntStream.range(0, baseKw.length)
            .mapToDouble(
                step -> connection.mostKwh[step] * kwPerKwh.applyAsDouble(step) + baseKw[step])
            .max()
            .orElseThrow();
    connection.capRows.add(
        connection.keepBelow(
            connection.addHelper(0, Math.max(0, highestKw) + 1, 1),
            Orders.identity(baseKw.length),
            kwPerKwh,
            baseKw));
    return connection;
  }

  private void addPeak(PeakCharge peak) {
    double lowKwh = peak.lowestKwh(leastKwh, mostKwh);
    double rangeKwh = Math.max(2 * widestKwh(), peak.highestKwh(leastKwh, mostKwh) - lowKwh + 1);
    ConnectionVariable height = addHelper(lowKwh, lowKwh + rangeKwh, peak.price());
    capRows.add(keepBelow(height, peak.steps(), peak.weight(), peak.baseKwh()));
  }

  private void addTracking(Tracking tracking) {
    double[] signalKwh = tracking.signalKwh();
    if (tracking.norm() == 2) {
      addLoads(step -> StepCost.squaredDistanceTo(signalKwh[step], 0.5));
    } else if (tracking.norm() == 1) {
      addLoads(step -> StepCost.distanceTo(signalKwh[step]));
    } else if (Double.isInfinite(tracking.norm())) {
      addLoads(step -> StepCost.FREE);
      ConnectionVariable furthest = addHelper(0, widestKwh() + Vectors.maxAbs(signalKwh), 1);
      int[] steps = Orders.identity(signalKwh.length);
      List<Tie> rows = keepBelow(furthest, steps, step -> 1, Vectors.scaled(signalKwh, -1));
      rows.addAll(keepBelow(furthest, steps, step -> -1, signalKwh));
      capRows.add(rows);
    } else {
      throw new InvalidInputException(
          Option.NORM
              + " "
              + Numbers.plain(tracking.norm())
              + " cannot be served with discharging, or by the method interior. Give 1, 2 or inf.");
    }
  }

  /** More than any two steps' loads can differ by. */
  private double widestKwh() {
    return Vectors.max(mostKwh) + Vectors.maxAbs(leastKwh) + 1;
  }

  /** Adds each step's load. The columns have the convex part of its cost, and the bound has all. */
  private void addLoads(IntFunction<StepCost> costOf) {
    for (int step = 0; step < leastKwh.length; step++) {
      StepCost cost = costOf.apply(step);
      StepCost convex = cost.convexPart();
      List<ConnectionVariable> segments = new ArrayList<>(2);
      int last = convex.lastSegment(leastKwh[step], mostKwh[step]);
      for (int segment = convex.segmentAfter(leastKwh[step]); segment <= last; segment++) {
        double startKwh = convex.startOf(segment, leastKwh[step]);
        // The lowest column counts from the centre, and each higher one from its own start.
        double zeroKwh = segments.isEmpty() ? cost.centreKwh() : startKwh;
        ConnectionVariable column =
            new ConnectionVariable(
                startKwh - zeroKwh,
                convex.endOf(segment, mostKwh[step]) - zeroKwh,
                convex.marginal(segment, zeroKwh),
                2 * cost.square());
        column.enter(firstStepRow + step, -1);
        segments.add(column);
      }
      columns.addAll(segments);
      rightSides.set(firstStepRow + step, cost.centreKwh());
      loads.add(new StepLoad(cost, segments));
    }
  }

  /** Keeps some steps' loads, each times a factor and plus an offset, at or below a variable. */
  private List<Tie> keepBelow(
      ConnectionVariable cap, int[] steps, IntToDoubleFunction factor, double[] offset) {
    List<Tie> rows = new ArrayList<>();
    IntFunction<ConnectionVariable> capIn = copiesOf(cap, steps);
    for (int step : steps) {
      double own = factor.applyAsDouble(step);
      int row = addRow(-offset[step], step);
      enter(step, row, own);
      rows.add(new Tie(row, step, own));
      capIn.apply(step).enter(row, -1);
      double mostSlack =
          cap.high - offset[step] - Math.min(own * leastKwh[step], own * mostKwh[step]) + 1;
      addHelper(0, mostSlack, 0).enter(row, 1);
    }
    return rows;
  }

  private ConnectionRows withRamp(Ramp ramp) {
    double widestKwh = widestKwh();
    for (int step = 1; step < leastKwh.length; step++) {
      if (ramp.canBind(step, widestKwh)) {
        int row = addRow(0, step);
        enter(step - 1, row, -1);
        enter(step, row, 1);
        rampRows.add(new Tie(row, step, 1));
        addHelper(
                ramp.leastRiseKwh(step) - CircuitEnergyBounds.WIDENING_KWH,
                ramp.mostRiseKwh(step) + CircuitEnergyBounds.WIDENING_KWH,
                0)
            .enter(row, -1);
      }
    }
    return this;
  }

  private void enter(int step, int row, double factor) {
    StepLoad load = loads.get(step);
    load.segments.forEach(column -> column.enter(row, factor));
    rightSides.set(row, rightSides.get(row) - factor * load.cost.centreKwh());
  }

  /** By step, a variable that equals a cap. */
  private IntFunction<ConnectionVariable> copiesOf(ConnectionVariable cap, int[] steps) {
    IntSummaryStatistics range = Arrays.stream(steps).summaryStatistics();
    if (steps.length == 0 || range.getMax() - range.getMin() < MOST_STEPS_UNDER_ONE_CAP) {
      return step -> cap;
    }
    List<ConnectionVariable> copies = new ArrayList<>(List.of(cap));
    for (int step = range.getMin() + STEPS_PER_COPY;
        step <= range.getMax();
        step += STEPS_PER_COPY) {
      int row = addRow(0, step);
      copies.get(copies.size() - 1).enter(row, 1);
      ConnectionVariable copy = addHelper(cap.low, cap.high, 0);
      copy.enter(row, -1);
      copies.add(copy);
    }
    return step -> copies.get((step - range.getMin()) / STEPS_PER_COPY);
  }

  private int addRow(double rightSide, int step) {
    rightSides.add(rightSide);
    times.add(lastSlotOfStep[step] + 0.5);
    return rightSides.size() - 1;
  }

  /** Each row's place in time, counted in slots. */
  public double[] timesOfRows() {
    return times.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private ConnectionVariable addHelper(double low, double high, double cost) {
    ConnectionVariable helper = new ConnectionVariable(low, high, cost, 0);
    columns.add(helper);
    helpers.add(helper);
    return helper;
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
            capRows.isEmpty()
                ? null
                : capRows.stream()
                    .flatMapToDouble(rows -> Arrays.stream(pricesOf(rows, multipliers)))
                    .toArray(),
            pricesOf(rampRows, multipliers));
  }

  private double[] pricesOf(List<Tie> ties, double[] multipliers) {
    double[] prices = new double[leastKwh.length];
    ties.forEach(tie -> prices[tie.step] -= tie.factor * multipliers[tie.row]);
    return prices;
  }

  /** This part of the Lagrangian bound. */
  double leastCost(double[] multipliers) {
    double cost =
        Vectors.dot(rightSides(), multipliers)
            + helpers.stream().mapToDouble(helper -> helper.leastCost(multipliers)).sum();
    for (int step = 0; step < loads.size(); step++) {
      StepCost own = loads.get(step).cost;
      // All columns of a step are in the same rows.
      double paid = loads.get(step).segments.get(0).dot(multipliers);
      cost +=
          own.difference(
              own.cheapestKwh(paid, leastKwh[step], mostKwh[step]), own.centreKwh(), paid);
    }
    return cost;
  }
}
