package org.flexhedra.domain.fleet;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * One stay of one car. While plugged in it may draw up to its maximum power, and it must leave with
 * between its minimum energy and its energy.
 */
public final class Session {
  /** The greatest energy in kWh, or power in kW, that a session may state. */
  public static final double MAX_QUANTITY = 1e9;

  private static final long EARLIEST_SECOND =
      Instant.parse("1900-01-01T00:00:00Z").getEpochSecond();
  private static final long LATEST_SECOND = Instant.parse("9999-01-01T00:00:00Z").getEpochSecond();

  private final String id;
  private final long arrivalSecond;
  private final long departureSecond;
  private final double energyKwh;
  private final double minEnergyKwh;
  private final double maxPowerKw;
  private final double minPowerKw;
  private final ChargePoint chargePoint;
  private final int line;

  private Session(Builder builder, long arrivalSecond, long departureSecond) {
    this.id = builder.id;
    this.arrivalSecond = arrivalSecond;
    this.departureSecond = departureSecond;
    this.energyKwh = quantity("energy", builder.energyKwh, "kWh");
    this.minEnergyKwh =
        builder.hasMinEnergy ? quantity("minimum energy", builder.minEnergyKwh, "kWh") : energyKwh;
    this.maxPowerKw = quantity("maximum power", builder.maxPowerKw, "kW");
    // A car that cannot reach the site's usual minimum still charges, at its own maximum.
    this.minPowerKw = Math.min(maxPowerKw, quantity("minimum power", builder.minPowerKw, "kW"));
    this.chargePoint = builder.chargePoint;
    this.line = builder.line;
    if (minEnergyKwh > energyKwh) {
      throw new InvalidInputException(
          "minimum energy "
              + Numbers.plain(minEnergyKwh)
              + " kWh is above energy "
              + Numbers.plain(energyKwh)
              + " kWh");
    }
  }

  private static double quantity(String name, double value, String unit) {
    if (value >= 0 && value <= MAX_QUANTITY) {
      return value + 0.0; // Turns -0 into 0.
    }
    if (Double.isNaN(value)) {
      throw new InvalidInputException(name + " is missing or not a number");
    }
    String fault = value < 0 ? "negative" : "above the most, " + Numbers.plain(MAX_QUANTITY);
    throw new InvalidInputException(
        name + " " + Numbers.plain(value) + " " + unit + " is " + fault);
  }

  /** Starts a session. It needs an arrival, a departure, an energy and a maximum power. */
  public static Builder builder(String id) {
    return new Builder(id);
  }

  /** A builder that starts as a copy of this session. */
  public Builder toBuilder() {
    return builder(id)
        .arrival(arrival())
        .departure(departure())
        .energyKwh(energyKwh)
        .minEnergyKwh(minEnergyKwh)
        .maxPowerKw(maxPowerKw)
        .minPowerKw(minPowerKw)
        .chargePoint(chargePoint)
        .line(line);
  }

  /** The name of the session, unique in its fleet. */
  public String id() {
    return id;
  }

  /** When the car is plugged in. */
  public Instant arrival() {
    return Instant.ofEpochSecond(arrivalSecond);
  }

  /** When the car is unplugged. */
  public Instant departure() {
    return Instant.ofEpochSecond(departureSecond);
  }

  /** The most energy that the car takes. */
  public double energyKwh() {
    return energyKwh;
  }

  /** The least energy that the car must get. */
  public double minEnergyKwh() {
    return minEnergyKwh;
  }

  /** The most power that the car draws. */
  public double maxPowerKw() {
    return maxPowerKw;
  }

  /** The least power at which the car charges at all, or 0. Never above the maximum. */
  public double minPowerKw() {
    return minPowerKw;
  }

  /** The number of the connector or EVSE, if known. */
  public OptionalInt connector() {
    Integer connector = chargePoint.connector();
    return connector == null ? OptionalInt.empty() : OptionalInt.of(connector);
  }

  /** The charger's id for the running transaction, if known. */
  public Optional<String> transaction() {
    return Optional.ofNullable(chargePoint.transaction());
  }

  /** The number of phases that the car charges on, if known. */
  public OptionalInt phases() {
    Integer phases = chargePoint.phases();
    return phases == null ? OptionalInt.empty() : OptionalInt.of(phases);
  }

  /** The name of the charging station, if known. */
  public Optional<String> station() {
    return Optional.ofNullable(chargePoint.station());
  }

  /** The session's line in its file, for messages, or 0. It plays no part in equality. */
  public int line() {
    return line;
  }

  ChargePoint chargePoint() {
    return chargePoint;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Session session
        && id.equals(session.id)
        && arrivalSecond == session.arrivalSecond
        && departureSecond == session.departureSecond
        && energyKwh == session.energyKwh
        && minEnergyKwh == session.minEnergyKwh
        && maxPowerKw == session.maxPowerKw
        && minPowerKw == session.minPowerKw
        && chargePoint.equals(session.chargePoint);
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, arrivalSecond, departureSecond, energyKwh);
  }

  @Override
  public String toString() {
    return "%s: %s to %s, %s to %s kWh, up to %s kW"
        .formatted(id, arrival(), departure(), minEnergyKwh, energyKwh, maxPowerKw);
  }

  /** Collects a session's values, and checks them when it is built. */
  public static final class Builder {
    private final String id;
    private @Nullable Instant arrival;
    private @Nullable Instant departure;
    private double energyKwh = Double.NaN;
    private double minEnergyKwh;
    private boolean hasMinEnergy;
    private double maxPowerKw = Double.NaN;
    private double minPowerKw;
    private ChargePoint chargePoint = ChargePoint.UNKNOWN;
    private int line;
    private ZoneId messageZone = ZoneOffset.UTC;

    private Builder(String id) {
      this.id = id;
    }

    /** Sets the arrival. A fraction of a second is rounded up, into the stay. */
    public Builder arrival(Instant arrival) {
      this.arrival = arrival;
      return this;
    }

    /** Sets the departure. A fraction of a second is rounded down, into the stay. */
    public Builder departure(Instant departure) {
      this.departure = departure;
      return this;
    }

    /** Sets the most energy that the car takes, which is also its minimum unless one is set. */
    public Builder energyKwh(double energyKwh) {
      this.energyKwh = energyKwh;
      return this;
    }

    /** Sets the least energy that the car must get. */
    public Builder minEnergyKwh(double minEnergyKwh) {
      this.minEnergyKwh = minEnergyKwh;
      this.hasMinEnergy = true;
      return this;
    }

    /** Sets the most power that the car draws. */
    public Builder maxPowerKw(double maxPowerKw) {
      this.maxPowerKw = maxPowerKw;
      return this;
    }

    /** Sets the least power at which the car charges at all. */
    public Builder minPowerKw(double minPowerKw) {
      this.minPowerKw = minPowerKw;
      return this;
    }

    /** Sets the number of the connector or EVSE. */
    public Builder connector(int connector) {
      return chargePoint(
          new ChargePoint(
              connector, chargePoint.transaction(), chargePoint.phases(), chargePoint.station()));
    }

    /** Sets the charger's id for the running transaction. */
    public Builder transaction(String transaction) {
      return chargePoint(
          new ChargePoint(
              chargePoint.connector(), transaction, chargePoint.phases(), chargePoint.station()));
    }

    /** Sets the number of phases: 1, 2 or 3. */
    public Builder phases(int phases) {
      return chargePoint(
          new ChargePoint(
              chargePoint.connector(), chargePoint.transaction(), phases, chargePoint.station()));
    }

    /** Sets the name of the charging station. */
    public Builder station(String station) {
      return chargePoint(
          new ChargePoint(
              chargePoint.connector(), chargePoint.transaction(), chargePoint.phases(), station));
    }

    /** Sets the line that messages about this session name. */
    public Builder line(int line) {
      this.line = line;
      return this;
    }

    /** Sets the zone in which {@link #build}'s messages show times; UTC by default. */
    @Internal
    public Builder messageZone(ZoneId zone) {
      this.messageZone = zone;
      return this;
    }

    Builder chargePoint(ChargePoint chargePoint) {
      this.chargePoint = chargePoint;
      return this;
    }

    /**
     * The session.
     *
     * @throws InvalidInputException if these values cannot be a session. The message is a phrase,
     *     ready to be a {@link Problem}'s reason
     */
    public Session build() {
      if (id.isEmpty()) {
        throw new InvalidInputException("the id is empty");
      }
      Instant from = time("arrival", arrival);
      Instant to = time("departure", departure);
      long arrivalSecond = from.getEpochSecond() + (from.getNano() > 0 ? 1 : 0);
      if (to.getEpochSecond() <= arrivalSecond) {
        throw new InvalidInputException(
            "departure "
                + Times.format(to, messageZone)
                + (to.isBefore(from) ? " is before arrival " : " is not after arrival ")
                + Times.format(from, messageZone));
      }
      return new Session(this, arrivalSecond, to.getEpochSecond());
    }

    private static Instant time(String name, @Nullable Instant time) {
      if (time == null) {
        throw new InvalidInputException("there is no " + name);
      }
      if (time.getEpochSecond() < EARLIEST_SECOND || time.getEpochSecond() > LATEST_SECOND) {
        throw new InvalidInputException(name + " " + time + " is outside the years 1900 to 9998");
      }
      return time;
    }
  }
}
