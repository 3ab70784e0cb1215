package org.flexhedra.domain.goal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * All that a utility charges a site: prices for energy, demand charges and a fixed charge. It never
 * changes.
 */
public final class Tariff {
  private final @Nullable Series prices;
  private final @Nullable Series exportPrice;
  private final List<DemandCharge> demandCharges;
  private final double fixedPerMonth;
  private final double fixedPerDay;
  private final @Nullable Duration demandWindow;

  private Tariff(Builder builder) {
    prices = builder.prices;
    exportPrice = builder.exportPrice;
    demandCharges = List.copyOf(builder.demandCharges);
    fixedPerMonth = builder.fixedPerMonth;
    fixedPerDay = builder.fixedPerDay;
    demandWindow = builder.demandWindow;
  }

  /** Starts a tariff that charges nothing. */
  public static Builder builder() {
    return new Builder();
  }

  /** The price per kWh, if the tariff has one. */
  public Optional<Series> prices() {
    return Optional.ofNullable(prices);
  }

  /** What is paid for a kWh fed in, if not its price. */
  public Optional<Series> exportPrice() {
    return Optional.ofNullable(exportPrice);
  }

  /** The charges on peaks. */
  public List<DemandCharge> demandCharges() {
    return demandCharges;
  }

  /** What each month costs, whatever the load. */
  public double fixedPerMonth() {
    return fixedPerMonth;
  }

  /** What each day costs, whatever the load. */
  public double fixedPerDay() {
    return fixedPerDay;
  }

  /** The time over which the utility averages a peak, if the tariff says. */
  public Optional<Duration> demandWindow() {
    return Optional.ofNullable(demandWindow);
  }

  /** Collects the parts of a tariff. */
  public static final class Builder {
    private @Nullable Series prices;
    private @Nullable Series exportPrice;
    private final List<DemandCharge> demandCharges = new ArrayList<>();
    private double fixedPerMonth;
    private double fixedPerDay;
    private @Nullable Duration demandWindow;

    private Builder() {}

    /** Sets the price per kWh. */
    public Builder prices(Series prices) {
      this.prices = prices;
      return this;
    }

    /** Sets what is paid for each kWh fed in. By default, it is the price. */
    public Builder exportPrice(Series exportPrice) {
      this.exportPrice = exportPrice;
      return this;
    }

    /** Adds a demand charge. */
    public Builder add(DemandCharge charge) {
      demandCharges.add(charge);
      return this;
    }

    /** Sets a fixed charge for each month. It is on the bill, but no part of a plan's cost. */
    public Builder fixedPerMonth(double amount) {
      fixedPerMonth = checked(amount);
      return this;
    }

    /** Sets a fixed charge for each day. It is on the bill, but no part of a plan's cost. */
    public Builder fixedPerDay(double amount) {
      fixedPerDay = checked(amount);
      return this;
    }

    private static double checked(double amount) {
      if (!(Math.abs(amount) <= 1e15)) {
        throw new InvalidInputException(
            "The fixed charge " + amount + " is no amount. Give a number within 1e15.");
      }
      return amount;
    }

    /**
     * Sets the time over which the utility averages a peak. A plan on other steps gets a warning.
     */
    public Builder demandWindow(Duration window) {
      if (window.toSeconds() < 60 || window.compareTo(Duration.ofDays(1)) > 0) {
        throw new InvalidInputException(
            "The demand window "
                + Times.format(window)
                + " is out of range. Give one from 1m to 1d.");
      }
      demandWindow = window;
      return this;
    }

    /** The tariff. */
    public Tariff build() {
      return new Tariff(this);
    }
  }
}
