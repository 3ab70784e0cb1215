package org.flexhedra.application;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.flexhedra.application.internal.control.ClosedLoop;
import org.flexhedra.application.internal.replay.SiteSetup;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fault;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.StayGuess;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * How the site of a {@link Planner#simulate(PlanRequest, SimulationOptions) replay} really behaves,
 * and how its controller is set to cope. With nothing set, every charger and car does as it is
 * told.
 */
public final class SimulationOptions {
  final SiteSetup setup;

  private SimulationOptions(Builder builder) {
    setup =
        new SiteSetup(
            Map.copyOf(builder.shares),
            builder.seed,
            builder.actualBaseLoad,
            new ClosedLoop(
                builder.confirms,
                builder.headroomKw,
                new StayGuess(builder.staySeconds, builder.energyKwh)));
  }

  /** Starts with a site that does as it is told. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Collects the options. It throws {@link InvalidInputException} for a value that is out of range.
   */
  public static final class Builder {
    private final Map<Fault, Double> shares = new EnumMap<>(Fault.class);
    private long seed = 1;
    private @Nullable Series actualBaseLoad;
    private boolean confirms;
    private double headroomKw;
    private long staySeconds;
    private double energyKwh = Double.NaN;

    private Builder() {}

    /**
     * Gives a fault to a percentage of the stays, or for {@link Fault#LOST} and {@link Fault#LATE}
     * of the profiles.
     */
    public Builder fault(Fault fault, double percent) {
      if (!(percent >= 0 && percent <= 100)) {
        throw new InvalidInputException(
            Option.FAULTS
                + ": "
                + Names.ofChoice(fault)
                + "="
                + Numbers.plain(percent)
                + "% is out of range. Give a share from 0% to 100%.");
      }
      shares.put(fault, percent / 100);
      return this;
    }

    /** Sets the seed that decides which stays and profiles have the faults; 1 by default. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /**
     * Sets the other load that really flows, in kW. The goal's base load is then only the forecast,
     * and a meter at the connection reports the truth.
     */
    public Builder actualBaseLoad(Series kw) {
      actualBaseLoad = kw;
      return this;
    }

    /** Sets whether a profile counts only once its charger has accepted it. */
    public Builder confirm(boolean confirms) {
      this.confirms = confirms;
      return this;
    }

    /** Sets the power that is kept free under the connection's limit. */
    public Builder headroomKw(double kw) {
      if (!(kw >= 0 && kw <= Session.MAX_QUANTITY)) {
        throw new InvalidInputException(
            Option.HEADROOM_KW
                + " "
                + Numbers.plain(kw)
                + " is out of range. Give the kW as a number from 0 up.");
      }
      headroomKw = kw;
      return this;
    }

    /**
     * Sets the stay that {@link Departures#UNKNOWN} assumes until the history knows better; 2 hours
     * by default.
     */
    public Builder defaultStay(Duration stay) {
      if (stay.toMinutes() < 1 || stay.compareTo(Duration.ofDays(14)) > 0) {
        throw new InvalidInputException(
            Option.DEFAULTS
                + ": a stay of "
                + Times.format(stay)
                + " is out of range. Give a length from 1m to 14d.");
      }
      staySeconds = stay.toSeconds();
      return this;
    }

    /**
     * Sets the energy that {@link Departures#UNKNOWN} assumes until the history knows better; 30
     * kWh by default.
     */
    public Builder defaultEnergyKwh(double kwh) {
      if (!(kwh > 0 && kwh <= Session.MAX_QUANTITY)) {
        throw new InvalidInputException(
            Option.DEFAULTS
                + ": an energy of "
                + Numbers.plain(kwh)
                + " kWh is out of range. Give a number above 0.");
      }
      energyKwh = kwh;
      return this;
    }

    /** The options. */
    public SimulationOptions build() {
      return new SimulationOptions(this);
    }
  }
}
