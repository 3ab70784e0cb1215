package org.flexhedra.domain.fleet;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * One stay of one car. While plugged in it may draw up to its maximum power, and it must leave with
 * between its minimum energy and its energy. With a {@link Battery}, it may also give energy back.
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
  private final double statedMinPowerKw;
  private final Details details;
  private final int line;

  private Session(Builder builder, long arrivalSecond, long departureSecond) {
    this.id = builder.id;
    this.arrivalSecond = arrivalSecond;
    this.departureSecond = departureSecond;
    Details given =
        builder.details.get(Detail.STATED_DEPARTURE) instanceof Instant stated
                && (stated.getEpochSecond() == departureSecond
                    || stated.getEpochSecond() <= arrivalSecond
                    || stated.getEpochSecond() > LATEST_SECOND)
            ? builder.details.with(Detail.STATED_DEPARTURE, null)
            : builder.details;
    Battery battery = Battery.in(given);
    boolean followsBattery =
        battery != null && (builder.followsBattery || Double.isNaN(builder.energyKwh));
    boolean followsTarget = followsBattery && (builder.followsBattery || !builder.hasMinEnergy);
    if (battery != null && battery.hasTrip()) {
      // Until a plan knows how full the vehicle arrives, its trip is the best guess of its energy.
      boolean hasSoc = given.get(Detail.SOC) != null;
      double tripKwh = 100 * battery.tripKwh() / battery.efficiencyPercent();
      this.energyKwh = quantity("energy", hasSoc ? battery.kwhToReach(100) : tripKwh, "kWh");
      this.minEnergyKwh = hasSoc ? battery.kwhToReach(battery.socForTrip()) : energyKwh;
      this.details = given;
    } else {
      this.energyKwh =
          quantity(
              "energy",
              battery != null && followsBattery ? battery.kwhToReach(100) : builder.energyKwh,
              "kWh");
      if (battery != null && followsTarget) {
        double target = targetOf(battery);
        this.minEnergyKwh = battery.kwhToReach(target);
        this.details = given.with(Detail.TARGET_SOC, target);
      } else {
        this.minEnergyKwh =
            builder.hasMinEnergy
                ? quantity("minimum energy", builder.minEnergyKwh, "kWh")
                : energyKwh;
        this.details = given.with(Detail.TARGET_SOC, null);
      }
    }
    this.maxPowerKw = quantity("maximum power", builder.maxPowerKw, "kW");
    this.statedMinPowerKw =
        builder.hasMinPower ? quantity("minimum power", builder.minPowerKw, "kW") : Double.NaN;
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

  private static double targetOf(Battery battery) {
    if (battery.targetSoc().isEmpty() && battery.maxDischargeKw() == 0) {
      throw new InvalidInputException("there is no energy and no target state of charge");
    }
    return battery.targetSoc().orElse(battery.soc());
  }

  static double quantity(String name, double value, String unit) {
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

  /**
   * Starts a session. It needs an arrival, a departure, an energy or a battery, and a maximum
   * power.
   */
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
        .statedMinPowerKw(statedMinPowerKw)
        .details(details)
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

  /**
   * When the driver said that the car would leave, if that is known and is not the departure
   * itself. It is no part of the stay, and plays no part in equality.
   */
  public Optional<Instant> statedDeparture() {
    return detail(Detail.STATED_DEPARTURE).map(Instant.class::cast);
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
    return minPowerKw(statedMinPowerKw, maxPowerKw);
  }

  // A car that cannot reach the site's usual minimum still charges, at its own maximum.
  static double minPowerKw(double statedKw, double maxKw) {
    return statedKw > 0 ? Math.min(maxKw, statedKw) : 0;
  }

  /** The number of the connector or EVSE, if known. */
  public OptionalInt connector() {
    return details.get(Detail.CONNECTOR) instanceof Integer number
        ? OptionalInt.of(number)
        : OptionalInt.empty();
  }

  /** The charger's id for the running transaction, if known. */
  public Optional<String> transaction() {
    return detail(Detail.TRANSACTION).map(String.class::cast);
  }

  /** The number of phases that the car charges on, if known. A car on a DC charger has none. */
  public OptionalInt phases() {
    return details.get(Detail.PHASES) instanceof Phases phases && phases != Phases.DC
        ? OptionalInt.of(phases.lines())
        : OptionalInt.empty();
  }

  /** Whether the session states that its charger is DC. */
  public boolean isDc() {
    return details.get(Detail.PHASES) == Phases.DC;
  }

  /** The number of phases or DC, if the session states either. */
  @Internal
  public Optional<Phases> statedPhases() {
    return detail(Detail.PHASES).map(Phases.class::cast);
  }

  /**
   * The site's lines in the charger's order, such as {@code L2L3L1}, if the session states them.
   */
  public Optional<String> rotation() {
    return statedRotation().map(Rotation::toString);
  }

  /** The same as a value. */
  @Internal
  public Optional<Rotation> statedRotation() {
    return detail(Detail.ROTATION).map(Rotation.class::cast);
  }

  /** The name of the charging station, if known. */
  public Optional<String> station() {
    return detail(Detail.STATION).map(String.class::cast);
  }

  /** The circuit that feeds its charger, or empty for the connection. */
  public Optional<String> circuit() {
    return detail(Detail.CIRCUIT).map(String.class::cast);
  }

  /** Under overload, a car of a higher priority is served in full first. It is 0 unless set. */
  public int priority() {
    return details.get(Detail.PRIORITY) instanceof Integer priority ? priority : 0;
  }

  /** Its battery, if known. */
  public Optional<Battery> battery() {
    return Optional.ofNullable(Battery.in(details));
  }

  /** The vehicle whose stay this is, if that is known. */
  public Optional<String> vehicle() {
    return detail(Detail.VEHICLE).map(String.class::cast);
  }

  /** What the trip after this stay takes from the vehicle's battery, if that is known. */
  public OptionalDouble tripKwh() {
    return details.get(Detail.TRIP_KWH) instanceof Double kwh
        ? OptionalDouble.of(kwh)
        : OptionalDouble.empty();
  }

  /** Whether it may give energy back. */
  @Internal
  public boolean canDischarge() {
    return details.number(Detail.MAX_DISCHARGE_KW, 0) > 0;
  }

  /** Whether this is the stay of a {@link StationaryBattery}, and not of a car. */
  public boolean isStationary() {
    return details.get(Detail.STATIONARY_BATTERY) != null;
  }

  /** The value of a column that only some sessions have. */
  @Internal
  public Optional<Object> detail(Detail detail) {
    return Optional.ofNullable(details.get(detail));
  }

  /** The minimum power as it was given, or NaN if it was not, so that a default may still apply. */
  @Internal
  public double statedMinPowerKw() {
    return statedMinPowerKw;
  }

  /** The session's line in its file, for messages, or 0. It plays no part in equality. */
  public int line() {
    return line;
  }

  Details details() {
    return details;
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
        && minPowerKw() == session.minPowerKw()
        && details
            .with(Detail.STATED_DEPARTURE, null)
            .equals(session.details.with(Detail.STATED_DEPARTURE, null));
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
    private String id;
    private @Nullable Instant arrival;
    private @Nullable Instant departure;
    private double energyKwh = Double.NaN;
    private double minEnergyKwh;
    private boolean hasMinEnergy;
    // Whether the energies were worked out from the battery, and so change with it.
    private boolean followsBattery;
    private double maxPowerKw = Double.NaN;
    private double minPowerKw;
    private boolean hasMinPower;
    private Details details = Details.NONE;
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

    /**
     * Sets when the driver said that the car would leave. A history and a replay learn from it. A
     * time that is the departure itself, or is not after the arrival, is no statement.
     */
    public Builder statedDeparture(Instant stated) {
      return detail(Detail.STATED_DEPARTURE, stated.truncatedTo(ChronoUnit.SECONDS));
    }

    /** Sets the most energy that the car takes, which is also its minimum unless one is set. */
    public Builder energyKwh(double energyKwh) {
      this.energyKwh = energyKwh;
      hasMinEnergy &= !followsBattery;
      followsBattery = false;
      return this;
    }

    /** Sets the least energy that the car must get. */
    public Builder minEnergyKwh(double minEnergyKwh) {
      this.minEnergyKwh = minEnergyKwh;
      this.hasMinEnergy = true;
      followsBattery = false;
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
      this.hasMinPower = true;
      return this;
    }

    /** Sets the number of the connector or EVSE. */
    public Builder connector(int connector) {
      if (connector < 0) {
        throw new InvalidInputException("connector " + connector + " is negative");
      }
      return detail(Detail.CONNECTOR, connector);
    }

    /** Sets the charger's id for the running transaction. */
    public Builder transaction(String transaction) {
      return detail(Detail.TRANSACTION, transaction);
    }

    /** Sets the number of phases: 1, 2 or 3. */
    public Builder phases(int phases) {
      return detail(
          Detail.PHASES,
          Phases.ofAc(phases)
              .orElseThrow(
                  () -> new InvalidInputException("phases " + phases + " is not 1, 2 or 3")));
    }

    /** States that the charger is DC, in place of a number of phases. */
    public Builder dc() {
      return detail(Detail.PHASES, Phases.DC);
    }

    /**
     * Sets the site's lines in the charger's order, as {@code L2L3L1} or OCPP's {@code STR}. A
     * single-phase charger may give just {@code L2}. It matters only under a limit in amperes.
     */
    public Builder rotation(String lines) {
      return detail(Detail.ROTATION, Rotation.of(lines));
    }

    /** Sets the name of the charging station. */
    public Builder station(String station) {
      return detail(Detail.STATION, station);
    }

    /** Sets the circuit that feeds its charger. A plan with no circuits ignores it. */
    public Builder circuit(String circuit) {
      return detail(Detail.CIRCUIT, circuit.isEmpty() ? null : circuit);
    }

    /** Sets the priority under overload. A higher one is served first, and it may be negative. */
    public Builder priority(int priority) {
      return detail(Detail.PRIORITY, priority == 0 ? null : priority);
    }

    /**
     * Sets the battery. With no energy set, the car leaves between the battery's target and its
     * maximum. With one, it leaves as full as that much charging alone would leave it.
     */
    public Builder battery(Battery battery) {
      details = details.with(Detail.OF_A_BATTERY, battery.details);
      return this;
    }

    /**
     * Makes this a stay of a vehicle, whose stays share one {@link #battery battery}. The first
     * stay gives the state of charge. Each must end with the battery's minimum and the energy of
     * the trip that follows, and with its target if it has one. An energy that is set plays no
     * part.
     */
    public Builder vehicle(String vehicle, double tripKwh) {
      return detail(Detail.VEHICLE, vehicle)
          .detail(Detail.TRIP_KWH, quantity("trip", tripKwh, "kWh"));
    }

    /** Sets a column that only some sessions have, or with null clears it. */
    @Internal
    public Builder detail(Detail detail, @Nullable Object value) {
      details = details.with(detail, value);
      followsBattery |= detail == Detail.TARGET_SOC && value != null;
      return this;
    }

    /** Sets the minimum power, or with NaN leaves it unstated. */
    @Internal
    public Builder statedMinPowerKw(double kw) {
      minPowerKw = kw;
      hasMinPower = !Double.isNaN(kw);
      return this;
    }

    /** Gives the session another id. */
    @Internal
    public Builder id(String id) {
      this.id = id;
      return this;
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

    Builder details(Details details) {
      this.details = details;
      followsBattery = details.get(Detail.TARGET_SOC) != null;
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
