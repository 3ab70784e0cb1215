package org.flexhedra.formats.read;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.BatteryDefaults;
import org.flexhedra.domain.internal.model.cars.LeastPower;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.formats.read.internal.sessions.Request;
import org.flexhedra.formats.read.internal.source.Source;
import org.jspecify.annotations.Nullable;

/** What the user says about a log of sessions. Whatever is not set is settled from the file. */
public final class SessionOptions {
  private final Request request;

  final Spelling spelling;

  private SessionOptions(Request request, Spelling spelling) {
    this.spelling = spelling;
    this.request = request;
  }

  /** Starts with nothing set. */
  public static Builder builder() {
    return new Builder();
  }

  Request request() {
    return request;
  }

  /** Collects the options, and throws {@link InvalidInputException} for one that is wrong. */
  public static final class Builder extends FileOptionsBuilder<Builder> {
    private final Map<Field, Choice> choices = new EnumMap<>(Field.class);
    private double maxPowerKw;
    private double minPowerKw;
    private double minKwPerPhase;
    private double efficiency = Double.NaN;
    private double maxDischargeKw = Double.NaN;
    private double minSoc = Double.NaN;
    private double wear = Double.NaN;
    private @Nullable ChargingCurve curve;
    private boolean keepsBatteries;
    private final Set<Field> choicesThatMayMiss = EnumSet.noneOf(Field.class);
    private DoubleConsumer progress = Source.UNWATCHED;

    private Builder() {}

    /**
     * Says which column holds a field, as {@code FIELD=NAME[:UNIT]}. The fields are id, arrival,
     * departure, stated-departure, duration, energy, min-energy, max-power, min-power, battery,
     * soc, target-soc, min-soc, max-soc, max-discharge, wear, efficiency, curve, vehicle, trip,
     * circuit, station, connector, transaction, phases and rotation. The start of a name is enough.
     * A time may be {@code DATE+TIME}, and an energy {@code STOP-START}.
     */
    public Builder column(String spec) {
      Field.choose(spec, choices);
      return this;
    }

    /** Sets the maximum power of sessions that state none, or state 0. */
    public Builder maxPowerKw(double maxPowerKw) {
      this.maxPowerKw = power(Option.MAX_POWER, maxPowerKw, maxPowerKw > 0, "above 0");
      return this;
    }

    /** Sets the minimum power of sessions that state none. */
    public Builder minPowerKw(double minPowerKw) {
      this.minPowerKw = power(Option.MIN_POWER, minPowerKw, minPowerKw >= 0, "of 0 or more");
      return this;
    }

    /**
     * Sets the least current on each phase of sessions that state no minimum power, at a voltage
     * from a line to neutral. Beside {@link #minPowerKw}, the greater power holds.
     */
    public Builder minCurrent(double amperes, double volts) {
      if (!(amperes >= 0 && amperes <= 1000)) {
        throw new InvalidInputException(
            Option.MIN_CURRENT
                + " "
                + Numbers.plain(amperes)
                + " must be a current in amperes from 0 to 1000. Try "
                + Option.MIN_CURRENT
                + " 6.");
      }
      this.minKwPerPhase = amperes * Goal.builder().voltage(volts).build().voltage() / 1000;
      return this;
    }

    /** What is set for sessions that state no minimum power. */
    @Internal
    public LeastPower leastPower() {
      return new LeastPower(minPowerKw, minKwPerPhase);
    }

    /**
     * Sets the percentage of the energy that is not lost, each way, for batteries that state none.
     * The default is 95.
     */
    public Builder efficiencyPercent(double percent) {
      if (!(percent > 1 && percent <= 100)) {
        throw new InvalidInputException(
            Option.EFFICIENCY
                + " "
                + Numbers.plain(percent)
                + "% must be above 1% and at most 100%. Try "
                + Option.EFFICIENCY
                + " 95%.");
      }
      this.efficiency = percent;
      return this;
    }

    /**
     * Sets the most power given back by cars that have a battery and state none. The default is 0.
     */
    public Builder maxDischargeKw(double kw) {
      this.maxDischargeKw = power(Option.MAX_DISCHARGE, kw, kw >= 0, "of 0 or more");
      return this;
    }

    /** Sets the floor of cars that state none. The default is 20. */
    public Builder minSocPercent(double percent) {
      if (!(percent >= 0 && percent <= 100)) {
        throw new InvalidInputException(
            Option.MIN_SOC
                + " "
                + Numbers.plain(percent)
                + "% must be from 0% to 100%. Try "
                + Option.MIN_SOC
                + " 20%.");
      }
      this.minSoc = percent;
      return this;
    }

    /** Sets the cost of each kWh discharged, for batteries that state none. The default is 0. */
    public Builder wearPerKwh(double cost) {
      if (!(cost >= 0 && cost <= Session.MAX_QUANTITY)) {
        throw new InvalidInputException(
            Option.WEAR
                + " "
                + Numbers.plain(cost)
                + " must be a cost per kWh from 0 to 1e9. Try "
                + Option.WEAR
                + " 0.03.");
      }
      this.wear = cost;
      return this;
    }

    /**
     * Sets the most kW at each state of charge, as {@code 0:150 80:150 100:15}, for cars that have
     * a battery and state no curve.
     */
    public Builder curve(String points) {
      try {
        this.curve = ChargingCurve.of(points);
      } catch (InvalidInputException wrong) {
        throw new InvalidInputException(Option.CURVE + ": The " + wrong.getMessage() + ".", wrong);
      }
      return this;
    }

    /**
     * Lets cars that only charge keep their batteries, for a later plan that lets them discharge.
     */
    @Internal
    public Builder keepingBatteries() {
      keepsBatteries = true;
      return this;
    }

    /**
     * Lets the columns that are named for these fields be absent, as they may be meant for another
     * log.
     */
    @Internal
    public Builder mayLack(Field... fields) {
      choicesThatMayMiss.addAll(List.of(fields));
      return this;
    }

    /** What is set for batteries that state nothing. */
    @Internal
    public BatteryDefaults batteryDefaults() {
      return new BatteryDefaults(efficiency, maxDischargeKw, minSoc, wear, curve);
    }

    /** Sets who is told the fraction of the input that has been read. It never falls. */
    public Builder onProgress(DoubleConsumer progress) {
      this.progress = progress;
      return this;
    }

    /** The options. */
    public SessionOptions build() {
      return new SessionOptions(
          new Request(
              hints(),
              new EnumMap<>(choices),
              Set.copyOf(choicesThatMayMiss),
              maxPowerKw,
              leastPower(),
              batteryDefaults(),
              keepsBatteries,
              progress),
          spelling);
    }

    @Override
    Builder self() {
      return this;
    }

    private static double power(Option flag, double kw, boolean enough, String least) {
      if (!enough || kw > Session.MAX_QUANTITY) {
        throw new InvalidInputException(
            flag
                + " "
                + kw
                + " must be a power in kW "
                + least
                + ", and at most 1e9. Try "
                + flag
                + " 7.4.");
      }
      return kw;
    }
  }
}
