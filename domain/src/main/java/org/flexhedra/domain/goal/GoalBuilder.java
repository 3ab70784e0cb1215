package org.flexhedra.domain.goal;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Series;
import org.jspecify.annotations.Nullable;

/**
 * The setters of a {@link Goal}, shared by the builder of every request that has one.
 *
 * @param <B> the builder's own type
 */
public abstract class GoalBuilder<B extends GoalBuilder<B>> {
  @Nullable Objective objective;
  @Nullable Series prices;
  @Nullable Series priceSlope;
  double energyValue;
  @Nullable Series signalKw;
  double norm = 2;
  @Nullable Series baseLoadKw;
  @Nullable Series limitKw;
  @Nullable Series exportLimitKw;
  @Nullable Series generationKw;
  double firmGenerationPercent = 100;
  @Nullable Series exportPrice;
  @Nullable Series positionKw;
  @Nullable Series buyPrice;
  @Nullable Series sellPrice;
  @Nullable Series reserveKw;
  @Nullable Series reservePrice;
  Duration reserveBlock = Market.USUAL_BLOCK;
  Duration reserveDuration = Market.USUAL_DURATION;
  Circuits circuits = Circuits.NONE;
  final Map<String, Series> circuitLoadsKw = new LinkedHashMap<>();
  final Map<String, Series> circuitLimitsKw = new LinkedHashMap<>();
  double peakSoFarKw = Double.NEGATIVE_INFINITY;
  double surcharge;
  double tax;
  double demandCharge;
  @Nullable Tariff tariff;
  List<DemandCharge> demandCharges = List.of();
  @Nullable Billing billing;
  final Map<String, Double> peaksSoFarKw = new LinkedHashMap<>();
  boolean prorates;
  PeakRules.@Nullable Rolling rollingPeaks;
  double rampKw = Double.POSITIVE_INFINITY;
  double limitA = Double.POSITIVE_INFINITY;
  double voltage = 230;
  final Map<Goal.Line, Series> unevenLoadsKw = new LinkedHashMap<>();

  /** Starts with nothing set. */
  protected GoalBuilder() {}

  /** This builder. */
  protected abstract B self();

  /** The goal as it is set now. */
  protected final Goal buildGoal() {
    return new Goal(this);
  }

  /** Replaces everything that is set with the values of a goal. */
  public B goal(Goal goal) {
    objective = goal.objective();
    prices = goal.prices().orElse(null);
    priceSlope = goal.priceSlope().orElse(null);
    energyValue = goal.energyValue();
    signalKw = goal.signalKw().orElse(null);
    norm = goal.norm();
    baseLoadKw = goal.baseLoadKw().orElse(null);
    limitKw = goal.limitKw().orElse(null);
    exportLimitKw = goal.exportLimitKw().orElse(null);
    generationKw = goal.generationKw().orElse(null);
    firmGenerationPercent = goal.firmGenerationPercent();
    exportPrice = goal.exportPrice().orElse(null);
    circuits = goal.circuits();
    circuitLoadsKw.clear();
    circuitLoadsKw.putAll(goal.circuitLoadsKw());
    circuitLimitsKw.clear();
    circuitLimitsKw.putAll(goal.circuitLimitsKw());
    peakSoFarKw = goal.peakSoFarKw().orElse(Double.NEGATIVE_INFINITY);
    surcharge = 0;
    tax = 0;
    demandCharge = goal.demandCharge();
    tariff = goal.tariff().orElse(null);
    demandCharges = goal.demandCharges();
    billing = goal.billing().orElse(null);
    peaksSoFarKw.clear();
    peaksSoFarKw.putAll(goal.peaksSoFarKw());
    prorates = goal.peaks().prorates;
    rollingPeaks = goal.peaks().rolling;
    rampKw = goal.rampKw().orElse(Double.POSITIVE_INFINITY);
    limitA = goal.limitA().orElse(Double.POSITIVE_INFINITY);
    voltage = goal.voltage();
    unevenLoadsKw.clear();
    unevenLoadsKw.putAll(goal.unevenLoadsKw());
    Market market = goal.market();
    positionKw = market.positionKw().orElse(null);
    buyPrice = market.buyPrice().orElse(null);
    sellPrice = market.sellPrice().orElse(null);
    reserveKw = market.reserveKw().orElse(null);
    reservePrice = market.reservePrice().orElse(null);
    reserveBlock = market.reserveBlock();
    reserveDuration = market.reserveDuration();
    return self();
  }

  /** Asks for the cheapest plan at these prices per kWh. */
  public B minimiseCost(Series prices) {
    return prices(prices).objective(Objective.COST);
  }

  /** Asks for the flattest total load. */
  public B flatten() {
    return objective(Objective.FLATTEN);
  }

  /** Asks for the fleet power that is nearest to a signal. */
  public B track(Series signalKw) {
    return signal(signalKw).objective(Objective.TRACK);
  }

  /** Sets the objective. By default: track with a signal, else cost with prices, else flatten. */
  public B objective(Objective objective) {
    this.objective = objective;
    return self();
  }

  /** Sets the price per kWh. Under another objective than cost, it only prices the plan. */
  public B prices(Series prices) {
    this.prices = prices;
    return self();
  }

  /** Sets what is added to each price per kWh, before tax. */
  public B surcharge(double perKwh) {
    if (!Double.isFinite(perKwh)) {
      throw new InvalidInputException(
          Option.SURCHARGE + " " + perKwh + " is no price. Give a finite number.");
    }
    this.surcharge = perKwh;
    return self();
  }

  /** Sets the tax on each price and its surcharge, in percent. */
  public B taxPercent(double percent) {
    if (!(percent >= 0 && percent <= 1000)) {
      throw new InvalidInputException(
          Option.TAX
              + " "
              + Numbers.plain(percent)
              + "% is out of range. Give one from 0% to 1000%.");
    }
    this.tax = percent / 100;
    return self();
  }

  /** Sets the rise of the price per kW of total load. It must not be negative. */
  public B priceSlope(Series priceSlope) {
    this.priceSlope = priceSlope;
    return self();
  }

  /** Sets the worth of a kWh above a car's minimum; 0 by default. Only cost uses it. */
  public B energyValue(double valuePerKwh) {
    if (!(Math.abs(valuePerKwh) <= 1e15)) {
      throw new InvalidInputException(
          Option.ENERGY_VALUE + " " + valuePerKwh + " is no price. Give a number within 1e15.");
    }
    this.energyValue = valuePerKwh;
    return self();
  }

  /** Sets the fleet power to follow, in kW. */
  public B signal(Series signalKw) {
    this.signalKw = signalKw;
    return self();
  }

  /** Sets the norm for tracking: from 1 to infinity, and 2 by default. */
  public B norm(double norm) {
    if (!(norm >= 1)) {
      throw new InvalidInputException(
          Option.NORM
              + " "
              + Numbers.plain(norm)
              + " is no norm. Give a number from 1 up, or inf.");
    }
    this.norm = norm;
    return self();
  }

  /** Sets the other load behind the same connection, in kW; negative for generation. */
  public B baseLoad(Series baseLoadKw) {
    this.baseLoadKw = baseLoadKw;
    return self();
  }

  /** Sets the most total load, in kW. It holds on each step's mean. */
  public B limit(Series limitKw) {
    this.limitKw = limitKw;
    return self();
  }

  /** Sets the most total load, in kW, to one value at all times. */
  public B limit(double limitKw) {
    return limit(constantLimit(Option.LIMIT, limitKw));
  }

  /**
   * Sets the most current on each of the connection's three lines, in both directions. It may stand
   * beside a limit in kW, and holds on each step's mean.
   */
  public B limitA(double amperes) {
    if (!(amperes >= 0)) {
      throw new InvalidInputException(
          Option.LIMIT_A
              + " "
              + Numbers.plain(amperes)
              + " is no limit. Give the amperes as a number from 0 up.");
    }
    this.limitA = amperes;
    return self();
  }

  /**
   * Sets the voltage from a line to neutral, by which limits in amperes become power; 230 by
   * default.
   */
  public B voltage(double volts) {
    if (!isLineVoltage(volts)) {
      throw new InvalidInputException(
          Option.VOLTAGE
              + " "
              + Numbers.plain(volts)
              + " is out of range. Give the voltage from a line to neutral, from 100 to 300: that"
              + " is 230 on a 400 V supply.");
    }
    this.voltage = volts;
    return self();
  }

  /** Whether a voltage can be that from a line to neutral. */
  @Internal
  public static boolean isLineVoltage(double volts) {
    return volts >= 100 && volts <= 300;
  }

  /**
   * Sets by how many kW a line carries more than its third of the other load. That counts on the
   * same line of all circuits above too, and not in any limit on kW.
   */
  @Internal
  public B unevenLoad(Goal.Line line, Series kw) {
    unevenLoadsKw.put(line, kw);
    return self();
  }

  /**
   * Sets the most that discharging may make the site feed in, in kW. By default, it is the limit.
   */
  public B exportLimit(Series limitKw) {
    this.exportLimitKw = limitKw;
    return self();
  }

  /** Sets the export limit, in kW, to one value at all times. */
  public B exportLimit(double limitKw) {
    return exportLimit(constantLimit(Option.EXPORT_LIMIT, limitKw));
  }

  private static Series constantLimit(Option option, double limitKw) {
    if (!(limitKw >= 0)) {
      throw new InvalidInputException(
          option
              + " "
              + Numbers.plain(limitKw)
              + " is no limit. Give the kW as a number from 0 up.");
    }
    return Series.constant(limitKw);
  }

  /**
   * Sets the price per kW of the highest total load. Under another objective than cost, it only
   * prices the plan.
   */
  public B demandCharge(double pricePerKw) {
    if (!(pricePerKw >= 0 && pricePerKw <= 1e15)) {
      throw new InvalidInputException(
          Option.DEMAND_CHARGE
              + " "
              + Numbers.plain(pricePerKw)
              + " is no charge. Give a price per kW from 0 to 1e15.");
    }
    this.demandCharge = pricePerKw;
    return self();
  }

  /** Sets the most by which the fleet's power may change from one step to the next, in kW. */
  public B ramp(double rampKw) {
    if (!(rampKw >= 0)) {
      throw new InvalidInputException(
          Option.RAMP
              + " "
              + Numbers.plain(rampKw)
              + " is no ramp. Give the kW as a number from 0 up.");
    }
    this.rampKw = rampKw;
    return self();
  }

  /** Sets the solar or other production behind the connection, in positive kW. */
  public B generation(Series generationKw) {
    this.generationKw = generationKw;
    return self();
  }

  /**
   * Sets the share of the generation that the limit may count on, in percent; 100 by default. Costs
   * and the export limit count all of it.
   */
  public B firmGenerationPercent(double percent) {
    if (!(percent >= 0 && percent <= 100)) {
      throw new InvalidInputException(
          Option.FIRM_GENERATION
              + " "
              + Numbers.plain(percent)
              + "% is out of range. Give one from 0% to 100%.");
    }
    this.firmGenerationPercent = percent;
    return self();
  }

  /**
   * Sets what is paid for each kWh fed in, with no surcharge or tax added. By default, it is the
   * price of a kWh drawn.
   */
  public B exportPrice(Series exportPrice) {
    this.exportPrice = exportPrice;
    return self();
  }

  /**
   * Sets the highest total load so far, in kW. A demand charge is due on that or the plan's,
   * whichever is higher. Of several charges, it holds for those that count every hour.
   */
  public B peakSoFar(double peakKw) {
    this.peakSoFarKw = checkedPeak("", peakKw);
    return self();
  }

  /**
   * Sets the peak so far of one demand charge, in the billing period in which the horizon starts.
   */
  public B peakSoFar(String charge, double peakKw) {
    peaksSoFarKw.put(charge, checkedPeak(UserText.shown(charge, 100) + "=", peakKw));
    return self();
  }

  private static double checkedPeak(String prefix, double peakKw) {
    if (!(peakKw >= 0 && peakKw <= 1e15)) {
      throw new InvalidInputException(
          Option.PEAK_SO_FAR
              + " "
              + prefix
              + Numbers.plain(peakKw)
              + " is no peak. Give the kW as a number from 0 to 1e15.");
    }
    return peakKw;
  }

  /**
   * Sets a utility's tariff. Its prices and its export price, where it has them, replace those that
   * are set.
   */
  public B tariff(Tariff tariff) {
    this.tariff = tariff;
    tariff.prices().ifPresent(this::prices);
    tariff.exportPrice().ifPresent(this::exportPrice);
    return self();
  }

  /** Sets demand charges with names and times of their own. They are due beside a tariff's. */
  public B demandCharges(List<DemandCharge> charges) {
    demandCharges = List.copyOf(charges);
    return self();
  }

  /**
   * Sets the period in which each peak is billed. By default, that is a month, and a bare {@link
   * #demandCharge} is due once.
   */
  public B billing(Billing billing) {
    this.billing = billing;
    return self();
  }

  /**
   * Sets whether each demand charge and fixed charge is scaled by the horizon's share of its
   * period, as for a typical week that stands for a month.
   */
  public B prorate(boolean prorates) {
    this.prorates = prorates;
    return self();
  }

  /** Sets what a live site knows of its peaks. */
  @Internal
  public B rollingPeaks(PeakRules.Rolling known) {
    rollingPeaks = known;
    return self();
  }

  /** Takes back every demand charge. A tariff's prices stay. */
  @Internal
  public B noDemandCharges() {
    tariff = null;
    demandCharges = List.of();
    peaksSoFarKw.clear();
    return demandCharge(0);
  }

  /** Sets the wiring. Each session names its circuit, or else hangs on the connection. */
  public B circuits(Circuits circuits) {
    this.circuits = circuits;
    return self();
  }

  /**
   * Sets the other load on a circuit, in kW. It counts in all above it too, so the base load must
   * leave it out.
   */
  public B circuitLoad(String circuit, Series loadKw) {
    circuitLoadsKw.put(circuit, loadKw);
    return self();
  }

  /** Sets a circuit's limit, in kW, in place of the wiring's. */
  public B circuitLimit(String circuit, Series limitKw) {
    circuitLimitsKw.put(circuit, limitKw);
    return self();
  }

  /** Sets the site's load that was bought ahead, in kW. It is paid at the prices. */
  public B position(Series positionKw) {
    this.positionKw = positionKw;
    return self();
  }

  /**
   * Sets what a kWh above the position costs, with no surcharge or tax added. By default, it is the
   * price.
   */
  public B buyPrice(Series perKwh) {
    buyPrice = perKwh;
    return self();
  }

  /**
   * Sets what a kWh below the position earns, with no surcharge or tax added. By default, it is the
   * price.
   */
  public B sellPrice(Series perKwh) {
    sellPrice = perKwh;
    return self();
  }

  /**
   * Sets the reserve that is sold already: the kW by which the fleet must be able to cut its load.
   */
  public B reserve(Series reserveKw) {
    this.reserveKw = reserveKw;
    return self();
  }

  /** Sets what one more kW of reserve earns in an hour. The plan then chooses how much to hold. */
  public B reservePrice(Series perKwAndHour) {
    reservePrice = perKwAndHour;
    return self();
  }

  /** Takes back the price of reserve, so that only what is sold is held. */
  @Internal
  public B noReservePrice() {
    reservePrice = null;
    return self();
  }

  /** Takes back the position and the reserve. */
  @Internal
  public B noMarket() {
    positionKw = null;
    buyPrice = null;
    sellPrice = null;
    reserveKw = null;
    return noReservePrice();
  }

  /**
   * Sets the time for which reserve is constant, counted from the horizon's start; an hour by
   * default.
   */
  public B reserveBlock(Duration block) {
    reserveBlock = Market.checked(Option.RESERVE_BLOCK, block);
    return self();
  }

  /** Sets how long a call of the reserve may last; 30 minutes by default. */
  public B reserveDuration(Duration duration) {
    reserveDuration = Market.checked(Option.RESERVE_DURATION, duration);
    return self();
  }
}
