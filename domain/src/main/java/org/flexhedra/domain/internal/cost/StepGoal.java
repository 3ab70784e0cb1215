package org.flexhedra.domain.internal.cost;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;

/** A goal laid on a horizon: an array for each series, and the objective's formula. */
public final class StepGoal {
  /** How far a load may stray from a plan or a limit, as a share of a step's mean energy. */
  public static final double LOAD_TOLERANCE = 1e-7;

  private static final double GREATEST_VALUE = 1e15;

  public final Goal goal;
  public final Horizon horizon;
  public final double[] prices;
  public final double[] priceSlope;
  public final double[] signalKw;
  public final double[] baseKw;

  /** Infinite where there is no limit. */
  public final double[] limitKw;

  /** The energy that the limit leaves for the fleet in each step. */
  public final double[] roomKwh;

  /** The most by which the fleet's energy may differ between neighbours; may be infinite. */
  public final double rampKwh;

  // The demand charge is already due on this load, whatever the fleet does.
  private final double sunkPeakKw;

  public StepGoal(Goal goal, Horizon horizon) {
    sunkPeakKw = Double.NEGATIVE_INFINITY;
    this.goal = goal;
    this.horizon = horizon;
    prices = finite(goal.prices(), Option.PRICES);
    priceSlope = finite(goal.priceSlope(), Option.PRICE_SLOPE);
    require(priceSlope, Option.PRICE_SLOPE, slope -> slope >= 0, "a number from 0 up");
    signalKw = finite(goal.signalKw(), Option.SIGNAL);
    baseKw = finite(goal.baseLoadKw(), Option.BASE_LOAD);
    limitKw = goal.limitKw().orElse(Series.constant(Double.POSITIVE_INFINITY)).meanPerStep(horizon);
    require(limitKw, Option.LIMIT, limit -> limit >= -GREATEST_VALUE, "a number");
    rampKwh = goal.rampKw().orElse(Double.POSITIVE_INFINITY) * horizon.stepHours();
    roomKwh = new double[horizon.steps()];
    Arrays.setAll(
        roomKwh,
        t -> horizon.stepHours() * horizon.openShare(t) * Math.max(0, limitKw[t] - baseKw[t]));
  }

  /** A copy with another room, and a peak that is already paid for. */
  private StepGoal(StepGoal other, double[] roomKwh, double sunkPeakKw) {
    goal = other.goal;
    horizon = other.horizon;
    prices = other.prices;
    priceSlope = other.priceSlope;
    signalKw = other.signalKw;
    baseKw = other.baseKw;
    limitKw = other.limitKw;
    rampKwh = other.rampKwh;
    this.roomKwh = roomKwh;
    this.sunkPeakKw = sunkPeakKw;
  }

  /** This goal with less room for the fleet. */
  public StepGoal withRoom(double[] otherRoomKwh) {
    return new StepGoal(this, otherRoomKwh.clone(), sunkPeakKw);
  }

  /** This goal on a part of its horizon, which starts at a step. */
  public StepGoal from(int step, Horizon part, boolean withRamp) {
    Function<double[], Series> slice =
        values -> Series.perStep(Arrays.copyOfRange(values, step, step + part.steps()));
    Goal.Builder own =
        Goal.builder()
            .goal(goal)
            .prices(slice.apply(prices))
            .priceSlope(slice.apply(priceSlope))
            .signal(slice.apply(signalKw))
            .baseLoad(slice.apply(baseKw))
            .limit(slice.apply(limitKw));
    return new StepGoal((withRamp ? own : own.ramp(Double.POSITIVE_INFINITY)).build(), part);
  }

  /** This goal, later in a period whose load has already reached a peak. */
  public StepGoal afterPeak(double peakKw) {
    return new StepGoal(this, roomKwh, peakKw);
  }

  private double[] finite(Optional<Series> series, Option option) {
    double[] values = series.orElse(Series.constant(0)).meanPerStep(horizon);
    require(values, option, value -> Math.abs(value) <= GREATEST_VALUE, "a number within 1e15");
    return values;
  }

  private void require(double[] values, Option option, DoublePredicate valid, String wanted) {
    if (values.length != horizon.steps()) {
      throw new InvalidInputException(
          option + " gave " + values.length + " values for " + horizon.steps() + " steps.");
    }
    for (int step = 0; step < values.length; step++) {
      if (!valid.test(values[step])) {
        String time = Times.format(horizon.startOf(step), horizon.zone());
        throw new InvalidInputException(
            "%s is %s at %s. Give %s."
                .formatted(option, Numbers.plain(values[step]), time, wanted));
      }
    }
  }

  public Objective objective() {
    return goal.objective();
  }

  /** The fleet's mean power in each step, from its energy there. A spare is left out. */
  public double[] powerKw(double[] energyKwh) {
    return Vectors.scaled(Arrays.copyOf(energyKwh, horizon.steps()), 1 / horizon.stepHours());
  }

  /** The greatest total load. */
  public double peakKw(double[] powerKw) {
    return Vectors.max(Vectors.plus(powerKw, baseKw));
  }

  /** The money that the fleet's energy costs in one step. */
  public double energyCost(int step, double powerKw) {
    return horizon.stepHours()
        * powerKw
        * (prices[step] + priceSlope[step] * (powerKw + baseKw[step]));
  }

  /** The money that this fleet power costs. */
  public double cost(double[] powerKw) {
    double cost = 0;
    for (int t = 0; t < powerKw.length; t++) {
      cost += energyCost(t, powerKw[t]);
    }
    return cost + goal.demandCharge() * Math.max(sunkPeakKw, peakKw(powerKw));
  }

  /** What the objective pays for one more kWh in the step with the highest load. */
  public double peakCostPerKwh() {
    return objective() == Objective.COST ? goal.demandCharge() / horizon.stepHours() : 0;
  }

  /** Whether a demand charge or a ramp ties the steps together. */
  public boolean couplesSteps() {
    return peakCostPerKwh() > 0 || goal.rampKw().isPresent();
  }

  /** The energy that fits in each step below the base load's own peak. */
  public double[] belowBasePeakKwh() {
    double peakKw = Math.max(sunkPeakKw, Vectors.max(baseKw));
    return Arrays.stream(baseKw).map(kw -> (peakKw - kw) * horizon.stepHours()).toArray();
  }

  /** Whether a load stays within the room that the limit leaves. NaN does not. */
  public boolean keepsLimit(double[] loadKwh, double unitKwh) {
    return IntStream.range(0, roomKwh.length)
        .allMatch(t -> loadKwh[t] <= roomKwh[t] + LOAD_TOLERANCE * unitKwh);
  }

  /** Whether a load keeps both the limit and the ramp. */
  public boolean allows(double[] loadKwh, double unitKwh) {
    return keepsLimit(loadKwh, unitKwh)
        && IntStream.range(1, roomKwh.length)
            .allMatch(
                t -> Math.abs(loadKwh[t] - loadKwh[t - 1]) <= rampKwh + LOAD_TOLERANCE * unitKwh);
  }

  /** The objective's value when a fleet takes this energy. */
  public double value(double[] energyKwh, Envelope fleet) {
    return value(powerKw(energyKwh), fleet.totalKwh() - fleet.spareKwh());
  }

  /** The objective's value, for cars that need {@code requiredKwh} between them. */
  public double value(double[] powerKw, double requiredKwh) {
    return switch (objective()) {
      case COST -> {
        double extraKwh = Vectors.sum(powerKw) * horizon.stepHours() - requiredKwh;
        // A high value must not magnify the rounding of two equal sums.
        yield cost(powerKw) - (extraKwh > 1e-12 * requiredKwh ? goal.energyValue() * extraKwh : 0);
      }
      case FLATTEN -> {
        double[] totalKw = Vectors.plus(powerKw, baseKw);
        yield Vectors.dot(totalKw, totalKw);
      }
      case TRACK -> Vectors.norm(Vectors.minus(powerKw, signalKw), goal.norm());
    };
  }

  /** How much the objective can change when a billionth of the fleet's energy is misplaced. */
  public double roundingOfValue(double totalKwh) {
    double misplacedKwh = 1e-9 * totalKwh;
    return switch (objective()) {
      case COST ->
          misplacedKwh
              * (Vectors.maxAbs(prices)
                  + Math.abs(goal.energyValue())
                  + peakCostPerKwh() / horizon.steps());
      case FLATTEN -> Math.pow(misplacedKwh / horizon.stepHours(), 2);
      case TRACK -> misplacedKwh / horizon.stepHours();
    };
  }

  /**
   * The objective as a cost for each element, less a constant. Tracking always gets the 2-norm,
   * since on these sets its nearest point is nearest in every other p-norm too.
   */
  public SeparableCost separable() {
    double hours = horizon.stepHours();
    return switch (objective()) {
      case COST -> {
        double[] linear = new double[horizon.steps()];
        Arrays.setAll(linear, t -> prices[t] + priceSlope[t] * baseKw[t]);
        yield new SeparableCost(
            linear,
            Vectors.scaled(priceSlope, 1 / hours),
            goal.energyValue(),
            roomKwh,
            Vectors.scaled(baseKw, hours));
      }
      case FLATTEN -> SeparableCost.distanceTo(Vectors.scaled(baseKw, -hours), roomKwh);
      case TRACK -> SeparableCost.distanceTo(Vectors.scaled(signalKw, hours), roomKwh);
    };
  }
}
