package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.runs.FixedRuns;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.model.site.StepCircuits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * The user's {@link Goal}, which is the prices, the other load, the limits and the objective,
 * converted to the steps of one plan. It has an array for each time series, the {@link CostTerms}
 * to minimise, and the <em>room</em>: the energy that the limits leave for the fleet in each step.
 * The optimisers, the schedulers and the checks all read the goal in this form.
 */
public final class StepGoal {
  /** How far a load may stray from a plan or a limit, as a share of a step's mean energy. */
  public static final double LOAD_TOLERANCE = 1e-7;

  public final Goal goal;
  public final Horizon horizon;
  public final double[] prices;
  public final double[] priceSlope;
  public final double[] signalKw;
  public final double[] generationKw;

  /** Equal to the import prices if no export price was given. */
  public final double[] exportPrices;

  /** All other load behind the connection, less the generation. */
  public final double[] baseKw;

  public final StepCircuits circuits;

  /**
   * Each demand charge in each of its periods. Those that have steps are the first peaks of the
   * {@link #bill}, in this order.
   */
  public final List<BilledPeak> peaks;

  /** Null if nothing was bought ahead. */
  public final @Nullable StepPosition position;

  /** Null if no reserve is sold, and none has a price. */
  public final @Nullable StepReserve reserve;

  /** Null unless a live site has been called to change its load. */
  public final @Nullable StepBands bands;

  /** Infinite where there is no limit. */
  public final double[] limitKw;

  /** The most that discharging may make the site feed in; infinite where there is no limit. */
  public final double[] exportLimitKw;

  /** The energy that the limit leaves for the fleet in each step. */
  public final double[] roomKwh;

  /** The most by which the fleet's energy may differ between neighbours; may be infinite. */
  public final double rampKwh;

  /** What is minimised. */
  public final CostTerms terms;

  /** The money that a load costs. Under the objective cost, these are the {@link #terms}. */
  public final CostTerms bill;

  /** Whether this is the goal of a live site, which will be planned again. */
  public final boolean isRolling;

  private final Function<StepGoal, CostTerms> billing;
  // What is minimised in place of the objective, if anything.
  private final @Nullable CostTerms aim;

  /** The runs that the cars are planned beside, if there are any. */
  public final @Nullable FixedRuns fixed;

  // What the fleet takes in each step beside the cars that are being planned. It is in baseKw too.
  private final double[] fixedKwh;

  // What the cars' energy is netted against. It leaves out the part of a step that is not open.
  private final double[] baseKwh;

  public StepGoal(Goal goal, Horizon horizon) {
    this(goal, horizon, BilledPeak.listOf(goal.peaks(), horizon));
  }

  /** With the peaks that a plan's files state, in place of the goal's. */
  public StepGoal(Goal goal, Horizon horizon, List<BilledPeak> peaks) {
    this.peaks = peaks;
    SeriesOnSteps means = new SeriesOnSteps(horizon);

    this.goal = goal;
    this.horizon = horizon;
    prices = means.finite(goal.prices(), Option.PRICES);
    priceSlope = means.finite(goal.priceSlope(), Option.PRICE_SLOPE);
    means.require(priceSlope, Option.PRICE_SLOPE, slope -> slope >= 0, "a number from 0 up");
    signalKw = means.finite(goal.signalKw(), Option.SIGNAL);
    generationKw = means.finite(goal.generationKw(), Option.GENERATION);
    exportPrices =
        goal.exportPrice().isPresent()
            ? means.finite(goal.exportPrice(), Option.EXPORT_PRICE)
            : prices;
    limitKw =
        goal.limitKw()
            .map(limit -> means.limit(limit, Option.LIMIT))
            .orElse(Vectors.filled(horizon.steps(), Double.POSITIVE_INFINITY));
    exportLimitKw =
        goal.exportLimitKw().map(limit -> means.limit(limit, Option.EXPORT_LIMIT)).orElse(limitKw);
    if (goal.exportLimitKw().isPresent()) {
      means.require(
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
            means.finite(goal.baseLoadKw(), Option.BASE_LOAD),
            generationKw,
            (series, option) ->
                option == Option.CIRCUIT_LIMIT
                    ? means.limit(series, option)
                    : means.finite(Optional.of(series), option));
    baseKw = circuits.baseKw(Circuits.CONNECTION);
    rampKwh = goal.rampKw().orElse(Double.POSITIVE_INFINITY) * horizon.stepHours();
    roomKwh = new double[horizon.steps()];
    Arrays.setAll(roomKwh, circuits.roomKwh(Circuits.CONNECTION));
    fixed = null;
    fixedKwh = new double[horizon.steps()];
    baseKwh = new double[horizon.steps()];
    Arrays.setAll(baseKwh, step -> horizon.stepHours() * horizon.openShare(step) * baseKw[step]);
    position =
        goal.market().positionKw().isPresent()
            ? StepPosition.of(goal.market(), horizon, prices, baseKw)
            : null;
    reserve = goal.market().hasReserve() ? StepReserve.of(goal.market(), horizon) : null;
    bands = null;
    aim = null;
    isRolling = false;
    billing = GoalCosts::bill;
    bill = billing.apply(this);
    terms = GoalCosts.objective(this, bill);
  }

  /** The fields in which a copy of a goal may differ from the original. */
  private static final class Variant {
    double[] roomKwh;
    double rampKwh;
    Function<StepGoal, CostTerms> billing;
    StepCircuits circuits;
    double[] baseKwh;
    @Nullable FixedRuns fixed;
    double[] moreFixedKwh;
    double[] morePrice;
    double[] positionTakenKwh;
    @Nullable StepReserve reserve;
    @Nullable StepBands bands;
    @Nullable CostTerms aim;
    boolean isRolling;

    Variant(StepGoal goal) {
      isRolling = goal.isRolling;
      reserve = goal.reserve;
      bands = goal.bands;
      aim = goal.aim;
      positionTakenKwh = new double[goal.roomKwh.length];
      roomKwh = goal.roomKwh;
      rampKwh = goal.rampKwh;
      billing = goal.billing;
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
    peaks = other.peaks;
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
    position =
        other.position == null ? null : other.position.changed(own.positionTakenKwh, morePrice);
    reserve = own.reserve;
    bands = own.bands;
    aim = own.aim;
    isRolling = own.isRolling;
    billing = own.billing;
    bill = billing.apply(this);
    CostTerms asked = aim != null ? aim : GoalCosts.objective(this, bill);
    terms = bands == null || aim != null ? asked : bands.addedTo(asked);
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
          own.positionTakenKwh = kwh;
          own.reserve = reserve == null ? null : reserve.beside(kwh);
          own.bands = bands == null ? null : bands.beside(kwh);
          own.baseKwh = Vectors.plus(baseKwh, kwh);
          own.circuits = circuits.beside(runs.energies());
          own.roomKwh =
              Arrays.stream(Vectors.minus(roomKwh, kwh)).map(left -> Math.max(0, left)).toArray();
        });
  }

  /**
   * This goal when its first step has begun.
   *
   * @param takenKwh by limit, what the fleet has taken in that step before it opens
   * @param beforeKwh what it took in the step before, which a ramp counts from
   */
  public StepGoal afterTaking(double[] takenKwh, double beforeKwh) {
    return with(
        own -> {
          own.isRolling = true;
          own.moreFixedKwh[0] = takenKwh[Circuits.CONNECTION];
          // The imbalance is settled for the whole step, and so for its past too.
          own.positionTakenKwh[0] =
              takenKwh[Circuits.CONNECTION]
                  - (position == null
                      ? 0
                      : (position.kw()[0] - baseKw[0])
                          * horizon.stepHours()
                          * (horizon.openSecondOf(0) - horizon.startSecondOf(0))
                          / horizon.stepSeconds());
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

  /**
   * The same goal with its limits in amperes as limits on kW, if these cars only charge and all
   * load the lines in the same way, as three-phase cars do.
   */
  public Optional<StepGoal> withLinesAsKw(Cars cars) {
    SiteLimits site = circuits.site;
    List<LineUse> uses =
        !site.hasLines() || cars.bands != null
            ? List.of()
            : DeviceLimits.of(site, cars, false).groups.stream()
                .filter(group -> site.hasLinesAbove(group.circuit()))
                .map(DeviceLimits.Group::lineUse)
                .distinct()
                .toList();
    return uses.size() != 1
        ? Optional.empty()
        : Optional.of(
            with(
                own -> {
                  own.circuits = circuits.withLinesAsKw(uses.get(0));
                  IntToDoubleFunction kwh = own.circuits.roomKwh(Circuits.CONNECTION);
                  own.roomKwh =
                      IntStream.range(0, roomKwh.length)
                          .mapToDouble(step -> Math.min(roomKwh[step], kwh.applyAsDouble(step)))
                          .toArray();
                }));
  }

  /** This goal with a gentler ramp. */
  public StepGoal withRamp(double otherRampKwh) {
    return with(own -> own.rampKwh = otherRampKwh);
  }

  /** This goal with another bill, which is made afresh for each copy of the goal. */
  public StepGoal billedBy(Function<StepGoal, CostTerms> otherBilling) {
    return with(own -> own.billing = otherBilling);
  }

  /** This goal with its reserve changed, if it has any. */
  public StepGoal withReserve(UnaryOperator<StepReserve> change) {
    return reserve == null ? this : with(own -> own.reserve = change.apply(reserve));
  }

  public StepGoal withoutReserve() {
    return reserve == null ? this : with(own -> own.reserve = null);
  }

  /** This goal at a live site that has been called to keep its load within some bands. */
  public StepGoal within(StepBands called) {
    return with(
        own -> {
          own.bands = called;
          own.reserve = reserve == null ? null : called.released(reserve);
        });
  }

  /**
   * This goal's limits, with no ramp, for a question that minimises only some costs of the steps.
   */
  public StepGoal aimingAt(List<StepCost> costs) {
    return with(
        own -> {
          own.aim = new CostTerms(costs, List.of(), null, 0, 0, false);
          own.rampKwh = Double.POSITIVE_INFINITY;
          own.reserve = null;
        });
  }

  /** This goal with slightly rising prices, so that of equally cheap steps the earlier wins. */
  public StepGoal favouringEarly() {
    if (!terms.isMoney()) {
      return this;
    }
    double perStep = GoalCosts.tieBreakingRise(this);
    return with(own -> Arrays.setAll(own.morePrice, step -> step * perStep));
  }

  /** The network of some cars, whose circuits hold on each step's mean. */
  public Network networkOf(Cars cars) {
    return Network.of(circuits.tree, Circuits.CONNECTION, cars, circuits::roomKwh);
  }

  public Objective objective() {
    return goal.objective();
  }

  /** The fleet's mean power in each step, from its energy there. A spare is left out. */
  public double[] powerKw(double[] energyKwh) {
    return Vectors.scaled(Arrays.copyOf(energyKwh, horizon.steps()), 1 / horizon.stepHours());
  }

  /**
   * A line's mean current in each step, from the fleet's energy on that line. It includes the other
   * load.
   */
  public double[] amperesOn(int line, double[] energyKwh) {
    return Vectors.scaled(
        Vectors.plus(powerKw(energyKwh), circuits.baseKw(line)), 1 / circuits.site.kwPerAmp());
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
    return bill.step(step).of(powerKw * horizon.stepHours()) + GoalCosts.ofPosition(this, step);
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

  /** The money that this fleet power costs. */
  public double cost(double[] powerKw) {
    return bill.of(Vectors.scaled(powerKw, horizon.stepHours()));
  }

  /** Whether a demand charge or a ramp ties the steps together. */
  public boolean couplesSteps() {
    return !terms.peaks().isEmpty() || Double.isFinite(rampKwh);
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
    return terms.value(energyKwh, fleet.totalKwh() - fleet.spareKwh());
  }

  /** The objective's value, for cars that need {@code requiredKwh} between them. */
  public double value(double[] powerKw, double requiredKwh) {
    return terms.value(Vectors.scaled(powerKw, horizon.stepHours()), requiredKwh);
  }

  /** The objective and the limit, as {@code split} and {@code flow} take them. */
  public SeparableCost separable() {
    return SeparableCost.of(terms, roomKwh, Vectors.scaled(baseKw, horizon.stepHours()));
  }
}
