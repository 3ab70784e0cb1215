package org.flexhedra.domain.fleet;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The battery of a car or a site, and what may be done with it. States of charge are in percent of
 * the usable capacity, and powers are at the charger. A battery never changes.
 */
public final class Battery {
  private static final double USUAL_MIN_SOC = 20;
  private static final double USUAL_EFFICIENCY = 95;

  final Details details;

  private Battery(Details details) {
    this.details = details;
  }

  /** Starts a battery of this usable capacity, and this state of charge on arrival. */
  public static Builder builder(double capacityKwh, double socPercent) {
    return builder(capacityKwh).percent(Detail.SOC, "state of charge", socPercent);
  }

  /**
   * Starts a battery for a {@link Session.Builder#vehicle vehicle}'s later stay, whose state of
   * charge follows from the stays before.
   */
  public static Builder builder(double capacityKwh) {
    if (!(capacityKwh > 0 && capacityKwh <= Session.MAX_QUANTITY)) {
      throw new InvalidInputException(
          "battery size "
              + Numbers.plain(capacityKwh)
              + " kWh is not above 0"
              + (capacityKwh > 0 ? " and at most 1e9" : ""));
    }
    return new Builder(Details.NONE.with(Detail.BATTERY_KWH, capacityKwh));
  }

  /** The battery among a session's columns, if they have one. */
  static @Nullable Battery in(Details details) {
    return details.get(Detail.BATTERY_KWH) == null
            || (details.get(Detail.SOC) == null && !hasTrip(details))
        ? null
        : new Battery(details);
  }

  private static boolean hasTrip(Details details) {
    return details.get(Detail.TRIP_KWH) != null && details.get(Detail.VEHICLE) != null;
  }

  /** Whether the battery is a vehicle's, and so goes on a trip after this stay. */
  @Internal
  public boolean hasTrip() {
    return hasTrip(details);
  }

  /** What the trip after this stay takes from the battery. */
  @Internal
  public double tripKwh() {
    return details.number(Detail.TRIP_KWH, 0);
  }

  /**
   * The least state of charge with which a vehicle may start its trip. It is above 100 if the trip
   * is too long.
   */
  @Internal
  public double socForTrip() {
    return Math.max(targetSoc().orElse(0), minSoc() + 100 * tripKwh() / capacityKwh());
  }

  /** The energy at the charger that raises the state of charge by one. */
  @Internal
  public double kwhPerPercent() {
    return capacityKwh() / efficiencyPercent();
  }

  /** A builder that starts as a copy of this battery. */
  public Builder toBuilder() {
    return new Builder(details);
  }

  /** The usable capacity. */
  public double capacityKwh() {
    return details.number(Detail.BATTERY_KWH, 0);
  }

  /** The state of charge on arrival, or 0 for a later stay of a vehicle that states none. */
  public double soc() {
    return details.number(Detail.SOC, 0);
  }

  /** The least state of charge at departure, if one is set. */
  public OptionalDouble targetSoc() {
    return details.get(Detail.TARGET_SOC) instanceof Double target
        ? OptionalDouble.of(target)
        : OptionalDouble.empty();
  }

  /**
   * It is not discharged below this. If it arrives with less, it goes no lower, and stays above
   * this once it is back.
   */
  public double minSoc() {
    return details.number(Detail.MIN_SOC, USUAL_MIN_SOC);
  }

  /**
   * It is not charged above this. If it arrives with more, it goes no higher, and stays below this
   * once it is back.
   */
  public double maxSoc() {
    return details.number(Detail.MAX_SOC, 100);
  }

  /** The most power that it gives back, or 0. */
  public double maxDischargeKw() {
    return details.number(Detail.MAX_DISCHARGE_KW, 0);
  }

  /** The percentage of the energy that is not lost on its way in, and again on its way out. */
  public double efficiencyPercent() {
    return details.number(Detail.EFFICIENCY, USUAL_EFFICIENCY);
  }

  /** The cost of each kWh discharged. */
  public double wearPerKwh() {
    return details.number(Detail.WEAR_PER_KWH, 0);
  }

  /** The most kW at each state of charge, as {@code 0:150 80:150 100:15}, if that is known. */
  public Optional<String> curve() {
    return chargingCurve().map(ChargingCurve::toString);
  }

  /** The same as a value. */
  @Internal
  public Optional<ChargingCurve> chargingCurve() {
    return stated(Detail.CURVE).map(ChargingCurve.class::cast);
  }

  /** The energy at the charger that charging alone needs to reach a state, within the maximum. */
  @Internal
  public double kwhToReach(double socPercent) {
    return Math.max(0, Math.min(socPercent, maxSoc()) - soc())
        * capacityKwh()
        / efficiencyPercent();
  }

  /**
   * Whether it plays a part in a plan. Beside an energy, it must discharge or have a curve to do
   * so.
   */
  @Internal
  public boolean counts() {
    return maxDischargeKw() > 0
        || targetSoc().isPresent()
        || hasTrip()
        || details.get(Detail.CURVE) != null;
  }

  /** This battery with every usual value stated. */
  @Internal
  public Battery spelledOut() {
    return toBuilder()
        .minSoc(minSoc())
        .maxSoc(maxSoc())
        .maxDischargeKw(maxDischargeKw())
        .efficiencyPercent(efficiencyPercent())
        .wearPerKwh(wearPerKwh())
        .build();
  }

  /** The value that it states in a column. */
  @Internal
  public Optional<Object> stated(Detail column) {
    return Optional.ofNullable(details.get(column));
  }

  /** This battery with a value in a column that it leaves unset. */
  @Internal
  public Battery orElse(Detail column, double value) {
    return details.get(column) == null ? new Battery(details.with(column, value)) : this;
  }

  /** This battery with a curve, unless it has its own. */
  @Internal
  public Battery orElse(ChargingCurve curve) {
    return details.get(Detail.CURVE) == null
        ? new Battery(details.with(Detail.CURVE, curve))
        : this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Battery battery
        && Detail.OF_A_BATTERY.stream()
            .allMatch(column -> Objects.equals(details.get(column), battery.details.get(column)));
  }

  @Override
  public int hashCode() {
    return Objects.hash(capacityKwh(), soc());
  }

  @Override
  public String toString() {
    return "%s kWh at %s%%, giving up to %s kW".formatted(capacityKwh(), soc(), maxDischargeKw());
  }

  /**
   * Collects a battery. It throws {@link InvalidInputException} for a value that is out of range.
   */
  public static final class Builder {
    private Details details;

    private Builder(Details details) {
      this.details = details;
    }

    /**
     * Sets the least state of charge at departure. A session with an energy ignores it. Without
     * either, a battery that can discharge leaves at least as full as it came.
     */
    public Builder targetSoc(double percent) {
      return percent(Detail.TARGET_SOC, "target state of charge", percent);
    }

    /** Sets the floor: by default 20 for a car, and 0 for a {@link StationaryBattery}. */
    public Builder minSoc(double percent) {
      return percent(Detail.MIN_SOC, "minimum state of charge", percent);
    }

    /** Sets the ceiling; 100 by default. */
    public Builder maxSoc(double percent) {
      return percent(Detail.MAX_SOC, "maximum state of charge", percent);
    }

    /** Sets the most power given back: by default 0 for a car, and a stationary battery's power. */
    public Builder maxDischargeKw(double kw) {
      return set(Detail.MAX_DISCHARGE_KW, Session.quantity("maximum discharge", kw, "kW"));
    }

    /** Sets the efficiency of each way; 95 by default. */
    public Builder efficiencyPercent(double percent) {
      if (percent <= 1) {
        throw new InvalidInputException(
            "efficiency " + Numbers.plain(percent) + "% is not above 1%");
      }
      return percent(Detail.EFFICIENCY, "efficiency", percent);
    }

    /** Sets the cost of each kWh discharged; 0 by default. */
    public Builder wearPerKwh(double cost) {
      return set(Detail.WEAR_PER_KWH, Session.quantity("wear", cost, "per kWh"));
    }

    /**
     * Sets the most kW at each state of charge, as {@code 0:150 80:150 100:15}. The power is linear
     * between the points.
     */
    public Builder curve(String points) {
      details = details.with(Detail.CURVE, ChargingCurve.of(points));
      return this;
    }

    private Builder percent(Detail column, String name, double percent) {
      if (!(percent >= 0 && percent <= 100)) {
        throw new InvalidInputException(
            name + " " + Numbers.plain(percent) + " is not from 0 to 100%");
      }
      return set(column, percent + 0.0);
    }

    private Builder set(Detail column, double value) {
      details = details.with(column, value);
      return this;
    }

    /** The battery. */
    public Battery build() {
      return new Battery(details);
    }
  }
}
