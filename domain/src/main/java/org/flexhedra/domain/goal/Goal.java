package org.flexhedra.domain.goal;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Spacing;
import org.jspecify.annotations.Nullable;

/** An objective with its data and limits. It names no cars and no horizon, and never changes. */
public final class Goal {
  private static final Duration USUAL_STEP = Duration.ofMinutes(30);

  private final Objective objective;
  private final @Nullable Series prices;
  private final @Nullable Series priceSlope;
  private final double energyValue;
  private final @Nullable Series signalKw;
  private final double norm;
  private final @Nullable Series baseLoadKw;
  private final @Nullable Series limitKw;
  private final @Nullable Series exportLimitKw;
  private final @Nullable Series generationKw;
  private final double firmGenerationPercent;
  private final @Nullable Series exportPrice;
  private final Market market;
  private final Circuits circuits;
  private final Map<String, Series> circuitLoadsKw;
  private final Map<String, Series> circuitLimitsKw;
  private final double peakSoFarKw;
  private final double demandCharge;
  private final @Nullable Tariff tariff;
  private final List<DemandCharge> demandCharges;
  private final @Nullable Billing billing;
  private final Map<String, Double> peaksSoFarKw;
  private final PeakRules peaks;
  private final double rampKw;
  private final double limitA;
  private final double voltage;
  private final Map<Line, Series> unevenLoadsKw;

  /** One line of a circuit, with 0 for L1. The connection's name is empty. */
  @Internal
  public record Line(String circuit, int line) {}

  Goal(GoalBuilder<?> builder) {
    prices = billed(builder.prices, builder.surcharge, builder.tax);
    priceSlope = builder.priceSlope;
    energyValue = builder.energyValue;
    signalKw = builder.signalKw;
    norm = builder.norm;
    baseLoadKw = builder.baseLoadKw;
    limitKw = builder.limitKw;
    exportLimitKw = builder.exportLimitKw;
    generationKw = builder.generationKw;
    firmGenerationPercent = builder.firmGenerationPercent;
    exportPrice = builder.exportPrice;
    market =
        new Market(
            Optional.ofNullable(builder.positionKw),
            Optional.ofNullable(builder.buyPrice),
            Optional.ofNullable(builder.sellPrice),
            Optional.ofNullable(builder.reserveKw),
            Optional.ofNullable(builder.reservePrice),
            builder.reserveBlock,
            builder.reserveDuration);
    circuits = builder.circuits;
    circuitLoadsKw = ofCircuits(builder.circuitLoadsKw, circuits, Option.CIRCUIT_LOAD);
    circuitLimitsKw = ofCircuits(builder.circuitLimitsKw, circuits, Option.CIRCUIT_LIMIT);
    peakSoFarKw = builder.peakSoFarKw;
    demandCharge = builder.demandCharge;
    tariff = builder.tariff;
    demandCharges = builder.demandCharges;
    billing = builder.billing;
    peaksSoFarKw = Collections.unmodifiableMap(new LinkedHashMap<>(builder.peaksSoFarKw));
    peaks = new PeakRules(builder);
    rampKw = builder.rampKw;
    limitA = builder.limitA;
    voltage = builder.voltage;
    unevenLoadsKw = Collections.unmodifiableMap(new LinkedHashMap<>(builder.unevenLoadsKw));
    objective = builder.objective != null ? builder.objective : impliedObjective();
    market.check(this);
    if (exportPrice != null && prices == null) {
      throw new InvalidInputException(
          Option.EXPORT_PRICE + " has no price to be weighed against. Add " + Option.PRICES + ".");
    }
    if (objective == Objective.TRACK && signalKw == null) {
      throw new InvalidInputException(
          "The objective track has nothing to follow. Add " + Option.SIGNAL + ".");
    }
    if (objective == Objective.COST && !hasCosts()) {
      throw new InvalidInputException(
          "The objective cost has nothing to pay. Add "
              + Option.PRICES
              + " or "
              + Option.PRICE_SLOPE
              + ".");
    }
  }

  /** Starts a goal. With nothing set, it flattens the load. */
  public static Builder builder() {
    return new Builder();
  }

  private static @Nullable Series billed(@Nullable Series prices, double surcharge, double tax) {
    if (surcharge == 0 && tax == 0) {
      return prices;
    }
    if (prices == null) {
      throw new InvalidInputException(
          Option.SURCHARGE
              + " and "
              + Option.TAX
              + " change the prices, and there are none. Add "
              + Option.PRICES
              + ".");
    }
    return new Series() {
      @Override
      public double[] meanPerStep(Horizon horizon) {
        return Arrays.stream(prices.meanPerStep(horizon))
            .map(price -> (price + surcharge) * (1 + tax))
            .toArray();
      }

      @Override
      public Optional<Interval> span() {
        return prices.span();
      }

      @Override
      public Optional<Duration> resolution() {
        return prices.resolution();
      }

      @Override
      public Optional<Instant> boundaryNear(ZonedDateTime time) {
        return prices.boundaryNear(time);
      }

      @Override
      public boolean changesWithinSteps(Horizon horizon) {
        return prices.changesWithinSteps(horizon);
      }
    };
  }

  private static Map<String, Series> ofCircuits(
      Map<String, Series> series, Circuits circuits, Option option) {
    for (String name : series.keySet()) {
      if (circuits.numberOf(name) <= Circuits.CONNECTION) {
        throw new InvalidInputException(
            option
                + " names \""
                + name
                + "\", which is no circuit. Give a name from "
                + Option.CIRCUITS
                + ".");
      }
    }
    return Collections.unmodifiableMap(new LinkedHashMap<>(series));
  }

  /** This goal with each of its series changed. */
  @Internal
  public Builder withEachSeries(UnaryOperator<Series> change) {
    Builder other = builder().goal(this);
    prices().map(change).ifPresent(other::prices);
    priceSlope().map(change).ifPresent(other::priceSlope);
    signalKw().map(change).ifPresent(other::signal);
    baseLoadKw().map(change).ifPresent(other::baseLoad);
    limitKw().map(change).ifPresent(other::limit);
    exportLimitKw().map(change).ifPresent(other::exportLimit);
    generationKw().map(change).ifPresent(other::generation);
    exportPrice().map(change).ifPresent(other::exportPrice);
    market.positionKw().map(change).ifPresent(other::position);
    market.buyPrice().map(change).ifPresent(other::buyPrice);
    market.sellPrice().map(change).ifPresent(other::sellPrice);
    market.reserveKw().map(change).ifPresent(other::reserve);
    market.reservePrice().map(change).ifPresent(other::reservePrice);
    circuitLoadsKw.forEach((name, series) -> other.circuitLoad(name, change.apply(series)));
    circuitLimitsKw.forEach((name, series) -> other.circuitLimit(name, change.apply(series)));
    unevenLoadsKw.forEach((line, series) -> other.unevenLoad(line, change.apply(series)));
    return other;
  }

  private Objective impliedObjective() {
    if (signalKw != null) {
      return Objective.TRACK;
    }
    return prices != null
            || priceSlope != null
            || market.isUsed()
            || (tariff != null && peaks.hasCharges())
            || !demandCharges.isEmpty()
        ? Objective.COST
        : Objective.FLATTEN;
  }

  /** What is minimised. */
  public Objective objective() {
    return objective;
  }

  /** Whether charging has a price, so that a plan has a cost under any objective. */
  @Internal
  public boolean hasCosts() {
    return prices != null || priceSlope != null || peaks.hasCharges() || market.isUsed();
  }

  /** The price per kWh, with its surcharge and tax. */
  public Optional<Series> prices() {
    return Optional.ofNullable(prices);
  }

  /** The rise of the price per kW of total load. */
  public Optional<Series> priceSlope() {
    return Optional.ofNullable(priceSlope);
  }

  /** The worth of a kWh above a car's minimum. */
  public double energyValue() {
    return energyValue;
  }

  /** The fleet power to follow. */
  public Optional<Series> signalKw() {
    return Optional.ofNullable(signalKw);
  }

  /** The norm in which the distance to the signal is measured. */
  public double norm() {
    return norm;
  }

  /** The other load behind the same connection. */
  public Optional<Series> baseLoadKw() {
    return Optional.ofNullable(baseLoadKw);
  }

  /** The most total load in a step. */
  public Optional<Series> limitKw() {
    return Optional.ofNullable(limitKw);
  }

  /** The most current on each of the connection's three lines. */
  public OptionalDouble limitA() {
    return Double.isFinite(limitA) ? OptionalDouble.of(limitA) : OptionalDouble.empty();
  }

  /** The voltage from a line to neutral. */
  public double voltage() {
    return voltage;
  }

  /** By how much some lines carry more than their third of the other load. */
  @Internal
  public Map<Line, Series> unevenLoadsKw() {
    return unevenLoadsKw;
  }

  /** Whether the connection or any circuit has a limit in amperes. */
  @Internal
  public boolean limitsLines() {
    return limitA().isPresent()
        || IntStream.range(1, circuits.size())
            .anyMatch(circuit -> Double.isFinite(circuits.limitA(circuit)));
  }

  /** The most that discharging may make the site feed in, if not its limit. */
  public Optional<Series> exportLimitKw() {
    return Optional.ofNullable(exportLimitKw);
  }

  /** The production behind the connection. */
  public Optional<Series> generationKw() {
    return Optional.ofNullable(generationKw);
  }

  /** The share of the generation that the limit may count on, in percent. */
  public double firmGenerationPercent() {
    return firmGenerationPercent;
  }

  /**
   * The part of some generation that the limit may not count on. An inverter's own draw at night is
   * no such part.
   */
  @Internal
  public double unsureKw(double madeKw) {
    return (1 - firmGenerationPercent / 100) * Math.max(0, madeKw);
  }

  /** What is paid for a kWh fed in, if not its price. */
  public Optional<Series> exportPrice() {
    return Optional.ofNullable(exportPrice);
  }

  /** The position and the reserve, neither of which need be set. */
  @Internal
  public Market market() {
    return market;
  }

  /** The wiring, which may have no circuits. */
  public Circuits circuits() {
    return circuits;
  }

  /** The other load on some circuits. */
  @Internal
  public Map<String, Series> circuitLoadsKw() {
    return circuitLoadsKw;
  }

  /** The limits that stand in place of the wiring's. */
  @Internal
  public Map<String, Series> circuitLimitsKw() {
    return circuitLimitsKw;
  }

  /** Whether there is any limit beside that on the connection's kW. */
  @Internal
  public boolean limitsCircuits() {
    return limitsLines()
        || !circuitLimitsKw.isEmpty()
        || IntStream.range(1, circuits.size())
            .anyMatch(circuit -> Double.isFinite(circuits.limitKw(circuit)));
  }

  /** The load on which the demand charge is already due. */
  public OptionalDouble peakSoFarKw() {
    return Double.isFinite(peakSoFarKw) ? OptionalDouble.of(peakSoFarKw) : OptionalDouble.empty();
  }

  /** The price per kW of the highest total load. */
  public double demandCharge() {
    return demandCharge;
  }

  /** The utility's tariff, if one was given. Its prices are in {@link #prices}. */
  public Optional<Tariff> tariff() {
    return Optional.ofNullable(tariff);
  }

  /** The demand charges that were given beside a tariff's and the bare {@link #demandCharge}. */
  public List<DemandCharge> demandCharges() {
    return demandCharges;
  }

  /** The period in which each peak is billed, if one was set. */
  public Optional<Billing> billing() {
    return Optional.ofNullable(billing);
  }

  /** The peaks so far that were given by the names of their charges. */
  public Map<String, Double> peaksSoFarKw() {
    return peaksSoFarKw;
  }

  /** Every demand charge, with its period and its peak so far. */
  @Internal
  public PeakRules peaks() {
    return peaks;
  }

  /** The most by which the fleet's power may change from one step to the next. */
  public OptionalDouble rampKw() {
    return Double.isFinite(rampKw) ? OptionalDouble.of(rampKw) : OptionalDouble.empty();
  }

  /**
   * The step of the series that the objective follows, else of the other one, else 30 minutes. It
   * is shortened to fit the times of the demand charges.
   */
  public Duration naturalStep() {
    long seconds = pace().flatMap(Series::resolution).orElse(USUAL_STEP).toSeconds();
    long fitted =
        peaks.isPlain
            ? seconds
            : peaks.all.stream()
                .mapToLong(rule -> rule.charge().resolutionSeconds())
                .reduce(seconds, Spacing::commonDivisor);
    return Duration.ofSeconds(fitted >= 60 ? fitted : seconds);
  }

  /**
   * The horizon for a user who sets no step: one of {@link #naturalStep}, whose boundaries are
   * those of its series.
   *
   * @param mayEndMidStep false for an aggregate, whose file can only hold whole steps
   */
  @Internal
  public Horizon naturalHorizon(
      Horizon.Builder ends, boolean mayEndMidStep, Supplier<Interval> stays) {
    // Flattening and tracking weigh all steps alike, so theirs must be equally long.
    return ends.step(naturalStep())
        .coveringOnStepsOf(
            pace().orElse(Series.constant(0)), mayEndMidStep && objective == Objective.COST, stays);
  }

  private Optional<Series> pace() {
    Comparator<Series> finestFirst =
        Comparator.comparing(
            series -> series.resolution().orElse(ChronoUnit.FOREVER.getDuration()));
    // An imbalance is settled in each step, so longer steps than the position's would hide some.
    Optional<Series> paid =
        Stream.concat(prices().stream(), market.positionKw().stream()).min(finestFirst);
    return (objective == Objective.TRACK
            ? Stream.of(signalKw(), paid)
            : Stream.of(paid, signalKw(), market.reserveKw(), market.reservePrice()))
        .flatMap(Optional::stream)
        .filter(series -> series.resolution().isPresent())
        .findFirst();
  }

  /** Makes a goal on its own. */
  public static final class Builder extends GoalBuilder<Builder> {
    private Builder() {}

    @Override
    protected Builder self() {
      return this;
    }

    /** The goal. */
    public Goal build() {
      return buildGoal();
    }
  }
}
