package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.runs.FixedRuns;
import org.flexhedra.domain.internal.model.site.CircuitLoads;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.model.site.StepCircuits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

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
  public final double[] generationKw;

  /** The import price, where none was given. */
  public final double[] exportPrices;

  /** All other load behind the connection, less the generation. */
  public final double[] baseKw;

  public final StepCircuits circuits;

  /** Infinite where there is no limit. */
  public final double[] limitKw;

  /** The most that discharging may make the site feed in; infinite where there is no limit. */
  public final double[] exportLimitKw;

  /** The energy that the limit leaves for the fleet in each step. */
  public final double[] roomKwh;

  /** The most by which the fleet's energy may differ between neighbours; may be infinite. */
  public final double rampKwh;

  // The demand charge is already due on this load, whatever the fleet does. It is at least 0, so
  // that a site which only exports is not paid the charge.
  private final double sunkPeakKw;

  /** The runs that the cars are planned beside, if there are any. */
  public final @Nullable FixedRuns fixed;

  // What the fleet takes in each step beside the cars that are being planned. It is in baseKw too.
  private final double[] fixedKwh;

  // What the cars' energy is netted against. It leaves out the part of a step that is not open.
  private final double[] baseKwh;

  public StepGoal(Goal goal, Horizon horizon) {
    sunkPeakKw = goal.peakSoFarKw().orElse(0);

    this.goal = goal;
    this.horizon = horizon;
    prices = finite(goal.prices(), Option.PRICES);
    priceSlope = finite(goal.priceSlope(), Option.PRICE_SLOPE);
    require(priceSlope, Option.PRICE_SLOPE, slope -> slope >= 0, "a number from 0 up");
    signalKw = finite(goal.signalKw(), Option.SIGNAL);
    generationKw = finite(goal.generationKw(), Option.GENERATION);
    exportPrices =
        goal.exportPrice().isPresent() ? finite(goal.exportPrice(), Option.EXPORT_PRICE) : prices;
    limitKw =
        goal.limitKw()
            .map(limit -> limitOf(limit, Option.LIMIT))
            .orElse(Vectors.filled(horizon.steps(), Double.POSITIVE_INFINITY));
    exportLimitKw =
        goal.exportLimitKw().map(limit -> limitOf(limit, Option.EXPORT_LIMIT)).orElse(limitKw);
    if (goal.exportLimitKw().isPresent()) {
      require(
          exportLimitKw,
          Option.EXPORT_LIMIT,
          limit -> limit >= 0,
          "the kW fed in as a number from 0 up");
    }
    circuits =
        new StepCircuits(
            goal,
            horizon,
            limitKw,
            exportLimitKw,
            Vectors.minus(finite(goal.baseLoadKw(), Option.BASE_LOAD), generationKw),
            (series, option) ->
                option == Option.CIRCUIT_LIMIT
                    ? limitOf(series, option)
                    : finite(Optional.of(series), option));
    baseKw = circuits.baseKw(Circuits.CONNECTION);
    rampKwh = goal.rampKw().orElse(Double.POSITIVE_INFINITY) * horizon.stepHours();
    roomKwh = new double[horizon.steps()];
    Arrays.setAll(roomKwh, circuits.roomKwh(Circuits.CONNECTION));
    fixed = null;
    fixedKwh = new double[horizon.steps()];
    baseKwh = new double[horizon.steps()];
    Arrays.setAll(baseKwh, step -> horizon.stepHours() * horizon.openShare(step) * baseKw[step]);
  }

  /** What a copy of a goal may have of its own. */
  private static final class Variant {
    double[] roomKwh;
    double rampKwh;
    double sunkPeakKw;
    StepCircuits circuits;
    double[] baseKwh;
    @Nullable FixedRuns fixed;
    double[] moreFixedKwh;
    double[] morePrice;

    Variant(StepGoal goal) {
      roomKwh = goal.roomKwh;
      rampKwh = goal.rampKwh;
      sunkPeakKw = goal.sunkPeakKw;
      circuits = goal.circuits;
      baseKwh = goal.baseKwh;
      fixed = goal.fixed;
      moreFixedKwh = new double[roomKwh.length];
      morePrice = new double[roomKwh.length];
    }
  }

  private StepGoal(StepGoal other, Variant own) {
    goal = other.goal;
    horizon = other.horizon;
    priceSlope = other.priceSlope;
    generationKw = other.generationKw;

    limitKw = other.limitKw;
    exportLimitKw = other.exportLimitKw;
    double[] moreKw = powerKw(own.moreFixedKwh);
    // The planned cars also raise the price of the fixed load.
    double[] morePrice = own.morePrice.clone();
    Arrays.setAll(morePrice, step -> morePrice[step] + priceSlope[step] * moreKw[step]);
    prices = Vectors.plus(other.prices, morePrice);
    exportPrices = Vectors.plus(other.exportPrices, morePrice);
    signalKw = Vectors.minus(other.signalKw, moreKw);
    baseKw = Vectors.plus(other.baseKw, moreKw);
    fixedKwh = Vectors.plus(other.fixedKwh, own.moreFixedKwh);
    baseKwh = own.baseKwh;
    fixed = own.fixed;
    circuits = own.circuits;
    rampKwh = own.rampKwh;
    roomKwh = own.roomKwh;
    sunkPeakKw = own.sunkPeakKw;
  }

  private StepGoal with(Consumer<Variant> change) {
    Variant own = new Variant(this);
    change.accept(own);
    return new StepGoal(this, own);
  }

  /**
   * This goal for cars that are planned beside some settled runs. Its value differs by a constant.
   */
  public StepGoal beside(FixedRuns runs) {
    double[] kwh = runs.energies().loadKwh();
    return with(
        own -> {
          own.fixed = runs;
          own.moreFixedKwh = kwh;
          own.baseKwh = Vectors.plus(baseKwh, kwh);
          own.circuits = circuits.beside(CircuitLoads.byCircuit(circuits.tree, runs.energies()));
          own.roomKwh =
              Arrays.stream(Vectors.minus(roomKwh, kwh)).map(left -> Math.max(0, left)).toArray();
        });
  }

  /**
   * This goal when its first step has begun.
   *
   * @param takenKwh by circuit, what the fleet has taken in that step before it opens
   * @param beforeKwh what it took in the step before, which a ramp counts from
   */
  public StepGoal afterTaking(double[] takenKwh, double beforeKwh) {
    return with(
        own -> {
          own.moreFixedKwh[0] = takenKwh[Circuits.CONNECTION];
          own.circuits = circuits.afterTaking(takenKwh);
          own.roomKwh = roomKwh.clone();
          own.roomKwh[0] =
              Math.min(
                  own.circuits.roomKwh(Circuits.CONNECTION).applyAsDouble(0),
                  Math.max(0, beforeKwh + rampKwh - takenKwh[Circuits.CONNECTION]));
        });
  }

  public Ramp ramp() {
    return new Ramp(rampKwh, step -> fixedKwh[step]);
  }

  /** This goal with less room for the fleet. */
  public StepGoal withRoom(double[] otherRoomKwh) {
    return with(own -> own.roomKwh = otherRoomKwh.clone());
  }

  /** This goal with a gentler ramp. */
  public StepGoal withRamp(double otherRampKwh) {
    return with(own -> own.rampKwh = otherRampKwh);
  }

  /** This goal with prices that rise by a hair, so that of equally cheap steps the earlier wins. */
  public StepGoal favouringEarly() {
    if (objective() != Objective.COST) {
      return this;
    }
    double[] rising = Arrays.stream(prices).sorted().toArray();
    double size =
        Vectors.maxAbs(prices) > 0
            ? Vectors.maxAbs(prices)
            : peakCostPerKwh() + Vectors.maxAbs(priceSlope);
    double leastDifference =
        IntStream.range(1, rising.length)
            .mapToDouble(at -> rising[at] - rising[at - 1])
            .filter(difference -> difference > 1e-9 * size)
            .min()
            .orElse(size);
    double perStep = Math.min(1e-6 * size, leastDifference / (2 * rising.length));
    return with(own -> Arrays.setAll(own.morePrice, step -> step * perStep));
  }

  /** The network of some cars, whose circuits hold on each step's mean. */
  public Network networkOf(Cars cars) {
    return Network.of(circuits.tree, Circuits.CONNECTION, cars, circuits::roomKwh);
  }

  private double[] meansOf(Series series) {
    return series.meanPerStep(horizon);
  }

  private double[] limitOf(Series series, Option option) {
    double[] values = meansOf(series);
    require(values, option, limit -> limit >= -GREATEST_VALUE, "a number");
    return values;
  }

  private double[] finite(Optional<Series> series, Option option) {
    double[] values = series.map(this::meansOf).orElse(new double[horizon.steps()]);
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

  /** The most that the site draws in a step. A site that only exports has a peak of 0. */
  public double peakKw(double[] powerKw) {
    return Math.max(0, greatestLoadKw(powerKw));
  }

  /** The greatest total load of a step, which is negative if the site only exports. */
  public double greatestLoadKw(double[] powerKw) {
    return Vectors.max(Vectors.plus(powerKw, baseKw));
  }

  /** The most that the site draws in any second, from the fleet's own in each step. */
  public double momentaryPeakKw(double[] momentaryKw) {
    return Math.max(
        0, Vectors.max(Vectors.plus(momentaryKw, circuits.baseKw(Circuits.CONNECTION))));
  }

  /** The money that the fleet's energy costs in one step. */
  public double energyCost(int step, double powerKw) {
    return horizon.stepHours()
            * powerKw
            * (prices[step] + priceSlope[step] * (powerKw + baseKw[step]))
        - (prices[step] - exportPrices[step]) * surplusUsedKwh(step, powerKw * horizon.stepHours());
  }

  public double generationKwh() {
    return IntStream.range(0, prices.length)
        .mapToDouble(t -> StepCircuits.roomKwh(horizon, t, generationKw[t]))
        .sum();
  }

  /** The energy that the site would feed in during a step, were it not for the fleet. */
  public double surplusKwh(int step) {
    return Math.max(0, -baseKwh[step]);
  }

  /**
   * By how much the fleet's energy in a step lowers what the site feeds in. Discharging may raise
   * it.
   */
  public double surplusUsedKwh(int step, double energyKwh) {
    return baseKwh[step] < 0
        ? Math.min(energyKwh, surplusKwh(step))
        : Math.min(0, energyKwh + baseKwh(step));
  }

  /** The energy of the other load, less the generation, while a step is open. */
  public double baseKwh(int step) {
    return baseKwh[step];
  }

  /**
   * Where export pays more than import costs, the cost is not convex, and the plan takes it to pay
   * the same. This is the cost that it so misses.
   */
  public double missedCost(double[] energyKwh) {
    return IntStream.range(0, prices.length)
        .mapToDouble(
            t -> Math.max(0, exportPrices[t] - prices[t]) * surplusUsedKwh(t, energyKwh[t]))
        .sum();
  }

  /** The money that this fleet power costs. */
  public double cost(double[] powerKw) {
    double cost = 0;
    for (int t = 0; t < powerKw.length; t++) {
      cost += energyCost(t, powerKw[t]);
    }
    return cost + goal.demandCharge() * chargedPeakKw(powerKw);
  }

  /** The load on which the demand charge is due. */
  public double chargedPeakKw(double[] powerKw) {
    return Math.max(sunkPeakKw, peakKw(powerKw));
  }

  /** The load on which the demand charge is due whatever the fleet does; at least 0. */
  public double sunkPeakKw() {
    return sunkPeakKw;
  }

  /** What the objective pays for one more kWh in the step with the highest load. */
  public double peakCostPerKwh() {
    return objective() == Objective.COST ? goal.demandCharge() / horizon.stepHours() : 0;
  }

  /** Whether a demand charge or a ramp ties the steps together. */
  public boolean couplesSteps() {
    return peakCostPerKwh() > 0 || goal.rampKw().isPresent();
  }

  /** The energy that fits in each step below the peak that is billed even with no cars. */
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
                t ->
                    Math.abs(loadKwh[t] + fixedKwh[t] - loadKwh[t - 1] - fixedKwh[t - 1])
                        <= rampKwh + LOAD_TOLERANCE * unitKwh);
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

  /**
   * The methods work in kWh, on half a square or on a distance. This turns their unit into the
   * objective's.
   */
  public double objectivePerUnit() {
    double hours = horizon.stepHours();
    return switch (objective()) {
      case COST -> 1;
      case FLATTEN -> 2 / (hours * hours);
      case TRACK -> 1 / hours;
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
                Vectors.scaled(baseKw, hours))
            .withDiscount(
                IntStream.range(0, linear.length)
                    .mapToDouble(t -> baseKwh[t] < 0 ? Math.max(0, prices[t] - exportPrices[t]) : 0)
                    .toArray(),
                IntStream.range(0, linear.length).mapToDouble(this::surplusKwh).toArray());
      }
      case FLATTEN -> SeparableCost.distanceTo(Vectors.scaled(baseKw, -hours), roomKwh);
      case TRACK -> SeparableCost.distanceTo(Vectors.scaled(signalKw, hours), roomKwh);
    };
  }
}
